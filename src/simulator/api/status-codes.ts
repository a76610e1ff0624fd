/** The values of the API's StatusCode that this watch returns. */
export const STATUS = {
  true: 1,
  invalidArgument: -4,
  outOfStorage: -6,
  outOfResources: -7,
  range: -8,
  doesNotExist: -9,
} as const;
