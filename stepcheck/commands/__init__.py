"""One module a command. Each has `add_to(commands)`, and imports nothing heavy until it runs."""
