"""Does a family fit? An estimate that assumes none, a test, and a comparison of several."""
