// Scanning tags.
