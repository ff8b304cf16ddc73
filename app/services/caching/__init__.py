"""What keeps the boards quick: an incident's rows in memory, and the answers worked out from them."""
