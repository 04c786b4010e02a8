"""One page a file. Each has `async def show(session)`."""
