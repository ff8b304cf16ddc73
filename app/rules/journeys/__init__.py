"""Where a patient has been, worked out from what was said of them and of their loads."""
