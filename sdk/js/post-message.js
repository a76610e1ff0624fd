// The phone's end of a Rocky.js app's postMessage, on top of AppMessage. docs/javascript.md has the wire format.
var VERSION = 1;
var LARGEST_CHUNK = 1000;
var HEADER_SIZE = 4;
var FIRST_CHUNK = 0x80;
var ATTEMPTS = 4;
var RETRY_MS = 1000;
var CLOSED_PATIENCE_MS = 6000;

var sendAppMessage = Pebble.sendAppMessage.bind(Pebble);
var addPhoneListener = Pebble.addEventListener.bind(Pebble);
var removePhoneListener = Pebble.removeEventListener.bind(Pebble);

var listeners = { message: [], postmessageconnected: [], postmessagedisconnected: [], postmessageerror: [] };
// "starting" until the phone is ready; "closed"; "asked" or "answered" during a reset; "open".
var state = 'starting';
var chunkSize = 0;
var controls = [];
var outgoing = [];
var incoming = null;
var isSending = false;
var failures = 0;
var patience = null;

function emit(type, data) {
  listeners[type].slice().forEach(function (listener) {
    listener(data === undefined ? { type: type } : { type: type, data: data });
  });
}

function toBytes(text) {
  var binary = unescape(encodeURIComponent(text));
  var bytes = [];
  for (var at = 0; at < binary.length; at++) bytes.push(binary.charCodeAt(at));
  return bytes;
}

function toText(bytes) {
  var binary = '';
  for (var at = 0; at < bytes.length; at++) binary += String.fromCharCode(bytes[at]);
  return decodeURIComponent(escape(binary));
}

function giveUp(message, reason) {
  console.error('postMessage failed: ' + reason);
  emit('postmessageerror', JSON.parse(message.json));
}

function waitForSession() {
  if (patience !== null || outgoing.length === 0 || state === 'open' || state === 'starting') return;
  patience = setTimeout(function () {
    patience = null;
    state = 'closed';
    outgoing.splice(0, outgoing.length).forEach(function (message) {
      giveUp(message, 'the watch has not opened a session.');
    });
  }, CLOSED_PATIENCE_MS);
}

function enter(next, control) {
  var wasOpen = state === 'open';
  state = next;
  incoming = null;
  // A message that a reset cut short starts again. It is a new object, so a late receipt does not count for it.
  if (outgoing[0]) outgoing[0] = { json: outgoing[0].json, bytes: outgoing[0].bytes, sent: 0 };
  if (control) controls.push(control);
  if (next === 'open') {
    clearTimeout(patience);
    patience = null;
  }
  pump();
  if (wasOpen !== (next === 'open')) emit(wasOpen ? 'postmessagedisconnected' : 'postmessageconnected');
}

function askForReset() {
  enter('asked', { ControlKeyResetRequest: 0 });
}

function ourTerms() {
  var size = [LARGEST_CHUNK & 0xff, LARGEST_CHUNK >> 8];
  return { ControlKeyResetComplete: [VERSION, VERSION].concat(size, size) };
}

function transmit(dictionary, onDelivered, onLost) {
  function carryOn() {
    isSending = false;
    pump();
  }
  function finish(outcome) {
    failures = 0;
    try {
      outcome();
    } finally {
      carryOn();
    }
  }
  isSending = true;
  sendAppMessage(dictionary, finish.bind(null, onDelivered), function () {
    if (++failures < ATTEMPTS) setTimeout(carryOn, RETRY_MS);
    else finish(onLost);
  });
}

function sendChunk(message) {
  var data = message.bytes.slice(message.sent, message.sent + chunkSize);
  var number = message.sent || message.bytes.length;
  var top = (number >>> 24) | (message.sent === 0 ? FIRST_CHUNK : 0);
  var header = [number & 0xff, (number >> 8) & 0xff, (number >> 16) & 0xff, top];
  function delivered() {
    message.sent += data.length;
    if (outgoing[0] === message && message.sent === message.bytes.length) outgoing.shift();
  }
  function lost() {
    if (outgoing[0] !== message) return;
    outgoing.shift();
    // The watch would take the next message for the rest of this one.
    if (message.sent > 0) askForReset();
    giveUp(message, 'the watch did not accept it.');
  }
  transmit({ ControlKeyChunk: header.concat(data) }, delivered, lost);
}

function dropControl() {
  controls.shift();
}

function pump() {
  waitForSession();
  if (isSending) return;
  if (controls.length > 0) {
    transmit(controls[0], dropControl, function () {
      dropControl();
      enter('closed');
    });
  } else if (state === 'open' && outgoing.length > 0) sendChunk(outgoing[0]);
}

function deliver(bytes) {
  var data;
  try {
    data = JSON.parse(toText(bytes.slice(0, -1)));
  } catch (error) {
    console.error('A message from the watch is not JSON: ' + error);
    return;
  }
  emit('message', data);
}

function receiveChunk(chunk) {
  var isFirst = (chunk[3] & FIRST_CHUNK) !== 0;
  var number = chunk[0] | (chunk[1] << 8) | (chunk[2] << 16) | ((chunk[3] & 0x7f) << 24);
  // A first chunk in mid-message means that the watch has given up on the one before.
  if (isFirst) incoming = { size: number, bytes: [] };
  var follows = incoming !== null && (isFirst || number === incoming.bytes.length);
  if (!follows || chunk.length <= HEADER_SIZE) return askForReset();
  for (var at = HEADER_SIZE; at < chunk.length; at++) incoming.bytes.push(chunk[at] & 0xff);
  if (incoming.bytes.length > incoming.size) return askForReset();
  if (incoming.bytes.length < incoming.size) return;
  var bytes = incoming.bytes;
  incoming = null;
  deliver(bytes);
}

function receiveTerms(terms) {
  if (state !== 'asked' && state !== 'answered') return askForReset();
  chunkSize = Math.min(LARGEST_CHUNK, terms[4] | (terms[5] << 8));
  if (chunkSize > 0 && terms[0] <= VERSION && VERSION <= terms[1])
    return enter('open', state === 'asked' && ourTerms());
  console.error('The watch speaks another version of postMessage.');
  enter('closed', { ControlKeyUnsupportedError: [0] });
}

addPhoneListener('appmessage', function (event) {
  var payload = event.payload;
  if ('ControlKeyResetComplete' in payload) receiveTerms(payload.ControlKeyResetComplete);
  else if ('ControlKeyUnsupportedError' in payload) {
    console.error('The watch has refused this version of postMessage.');
    enter('closed');
  } else if (state === 'asked') {
    // When both ends ask at once, it is the watch that answers.
  } else if ('ControlKeyResetRequest' in payload) enter('answered', ourTerms());
  else if (state === 'open' && 'ControlKeyChunk' in payload) receiveChunk(payload.ControlKeyChunk);
  else askForReset();
});

addPhoneListener('ready', function () {
  if (state === 'starting') askForReset();
});

Pebble.postMessage = function (data) {
  var json = JSON.stringify(data);
  if (json === undefined) throw new TypeError('postMessage needs a value that JSON can hold.');
  // Half of a surrogate pair has no form in UTF-8, so all halves travel as escapes.
  json = json.replace(/[\ud800-\udfff]/g, function (half) {
    return '\\u' + half.charCodeAt(0).toString(16);
  });
  outgoing.push({ json: json, bytes: toBytes(json).concat(0), sent: 0 });
  if (state === 'closed') askForReset();
  else pump();
};

Pebble.on = Pebble.addEventListener = function (type, listener) {
  if (!listeners.hasOwnProperty(type)) return addPhoneListener(type, listener);
  if (typeof listener !== 'function') throw new TypeError('A listener must be a function.');
  listeners[type].push(listener);
  // As on the watch, a new listener is told how things stand.
  if (type === (state === 'open' ? 'postmessageconnected' : 'postmessagedisconnected')) listener({ type: type });
};

Pebble.off = Pebble.removeEventListener = function (type, listener) {
  if (!listeners.hasOwnProperty(type)) return removePhoneListener(type, listener);
  listeners[type] = listeners[type].filter(function (each) {
    return each !== listener;
  });
};
