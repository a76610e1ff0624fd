// Runs on the watch. `pebble logs` shows what it prints.
var rocky = require('rocky');

var note = 'Waiting for the phone';

function twoDigits(number) {
  return (number < 10 ? '0' : '') + number;
}

rocky.on('draw', function (event) {
  var context = event.context;
  var width = context.canvas.unobstructedWidth;
  var height = context.canvas.unobstructedHeight;
  var now = new Date();

  context.clearRect(0, 0, context.canvas.clientWidth, context.canvas.clientHeight);
  context.fillStyle = 'white';
  context.textAlign = 'center';
  context.font = '42px bold Bitham';
  context.fillText(now.getHours() + ':' + twoDigits(now.getMinutes()), width / 2, height / 2 - 40, width);
  context.font = '18px Gothic';
  context.fillText(note, width / 2, height / 2 + 10, width);
});

rocky.on('minutechange', function () {
  rocky.requestDraw();
});

rocky.on('message', function (event) {
  note = event.data.greeting;
  rocky.requestDraw();
  rocky.postMessage({ reply: 'Hello from ' + rocky.watchInfo.platform });
});

console.log('The watchface has started');
