// What an app's phone script gets from require('{{name}}').

module.exports.greeting = function () {
  return 'Hello from {{name}}';
};
