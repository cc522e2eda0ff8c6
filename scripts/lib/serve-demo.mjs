/**
 * Runs the CLI's `demo` command in this very process, so that signals and the exit code need no relay.
 * @param {() => Promise<unknown>} loadCli
 * @returns {Promise<void>}
 */
export async function serveDemo(loadCli) {
  process.argv.splice(2, 0, 'demo');
  stopWithParent();
  await loadCli();
}

/**
 * npm passes a signal to the shell that it started. Some shells (Debian's dash) die without passing it on,
 * which would leave the server holding its port.
 * @returns {void}
 */
function stopWithParent() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 200).unref();
}
