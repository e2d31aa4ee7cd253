"""The transports of the table of operations: HTTP, the socket and the OpenAPI document."""
