// Runs on the phone while the app is open on the watch. `pebble logs` shows what it prints.

Pebble.addEventListener('ready', function () {
  console.log('The phone is ready');
  Pebble.sendAppMessage({ greeting: 'Hello from the phone' }, function () {
    console.log('The watch has received the greeting');
  }, function () {
    console.log('The greeting did not reach the watch');
  });
});

Pebble.addEventListener('appmessage', function (event) {
  console.log('The watch says: ' + event.payload.reply);
});
