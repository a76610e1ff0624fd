// Runs on the phone before an app's modules.
Pebble.on = Pebble.addEventListener;
Pebble.off = Pebble.removeEventListener;

// The old Android app runs scripts in a web view, which keeps uncaught errors to itself.
if (typeof window !== 'undefined' && window.addEventListener && typeof document !== 'undefined') {
  window.addEventListener('error', function (event) {
    if (event.error && event.error.stack) console.error(event.error.stack);
  });
}
