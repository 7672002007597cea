"""The probability of each observation, and the log-likelihood of a sample."""
