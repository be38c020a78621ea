// Piscina loads its file with require(), and Node 20 aborts if a thread is ended while it requires an ES module.
const loading = import('./worker.js');

module.exports = async (batch) => (await loading).default(batch);
