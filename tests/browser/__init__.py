"""The boards, in Chromium."""
