/* exported forgetAll, remember, remembered */
// What the browser's tab keeps over a reload.
const remembered = (key) => {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
};
const remember = (key, value) => {
  try {
    sessionStorage.setItem(key, value);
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
