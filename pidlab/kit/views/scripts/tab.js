/* exported forgetAll, notesOf, remember, remembered */
// What the browser's tab keeps over a reload, unless another place is named.
const remembered = (key, place = "sessionStorage") => {
  try {
    return window[place].getItem(key);
  } catch {
    return null;
  }
};
const remember = (key, value, place = "sessionStorage") => {
  try {
    window[place].setItem(key, value);
  } catch {
    /* private mode */
  }
};
const forgetAll = (prefix, place = "sessionStorage") => {
  try {
    for (const key of Object.keys(window[place]))
      if (key.startsWith(prefix)) window[place].removeItem(key);
  } catch {
    /* private mode */
  }
};
const notesOf = (owner) => `pidlab-note-of ${JSON.stringify(owner)} `;
