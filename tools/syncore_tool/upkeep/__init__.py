"""What `lint` and `test` run."""
