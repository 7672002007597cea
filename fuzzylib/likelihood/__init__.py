"""Layer 3: the probability of each observation, and the log-likelihood of a sample."""
