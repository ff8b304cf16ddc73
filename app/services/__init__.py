"""One function for each thing a responder does, and the queries behind the boards."""
