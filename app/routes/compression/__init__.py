"""Making what the server sends smaller. Static files are compressed once, in `static_files`."""
