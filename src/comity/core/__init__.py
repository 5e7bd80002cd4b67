"""What every layer shares: comments, threads, flags, prose and errors."""
