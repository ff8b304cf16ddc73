"""What each board must be told. Alerts are worked out from the record, and never stored."""
