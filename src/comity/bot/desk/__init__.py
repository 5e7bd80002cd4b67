"""A run's work on the desk: filing findings, and following the committee's decisions."""
