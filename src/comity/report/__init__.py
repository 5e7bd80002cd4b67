"""The dashboard, the digest and the tables, made from a ledger."""
