"""What every write relies on: the record of changed rows, and the answers kept for retries."""
