"""Sets Comity up in a repository, and checks that set-up."""
