// Takes the place of the suite's own harness. `startAt` is the number of results after which recording starts.

if (window === top) {
  const outcome = { passed: 0, failures: [] };
  const startAt = Number(new URLSearchParams(location.search).get('startAt'));
  globalThis.suiteOutcome = new Promise((resolve) => {
    globalThis.webglTestHarness = {
      reportResults(_url, success, message) {
        if (success) outcome.passed++;
        else outcome.failures.push(String(message));
        if (outcome.passed + outcome.failures.length === startAt) gltape.start();
      },
      notifyFinished: () => resolve(outcome),
    };
  });
}
