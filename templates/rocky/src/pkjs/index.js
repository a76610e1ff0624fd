// Runs on the phone while the watchface is showing. `pebble logs` shows what it prints.

Pebble.on('ready', function () {
  console.log('The phone is ready');
  Pebble.postMessage({ greeting: 'Hello from the phone' });
});

Pebble.on('message', function (event) {
  console.log('The watch says: ' + event.data.reply);
});
