// The live page keeps its set-up in the address, and Streamlit would make each change of it a step for the Back button.
// Only a change of page is such a step.

export default function () {
  history.pushState = (state, unused, url) => {
    const samePage = new URL(url, location.href).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, unused, url);
  };
}
