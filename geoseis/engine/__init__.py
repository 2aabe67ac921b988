"""What every calculation runs on: option kinds, the request, the ledger and the result."""
