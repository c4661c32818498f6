export default function ({ data }) {
  // The live view's scripts are fetched while the server still draws the page.
  if (data.live) {
    window.antlabBase ??= location.origin + location.pathname.replace(/\/?$/, "/antlab/");
    import(`${window.antlabBase}script/view.js`);
    import(`${window.antlabBase}script/common.js`).then(({ loadPlotly }) => loadPlotly(data.plotly)).catch(() => {});
  }

  // The live page keeps its set-up in the address, and Streamlit would make each change of it a step for the Back
  // button. Only a change of page is such a step.
  history.pushState = (state, unused, url) => {
    const samePage = new URL(url, location.href).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, unused, url);
  };
}
