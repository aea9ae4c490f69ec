// Temporal's histories name the host of each client and worker.
require('node:os').hostname = () => 'localhost';
