"""What every service runs on: the store, the queues, the child processes and the gRPC server."""
