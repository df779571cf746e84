// Unpacks Plotly, which the page carries gzipped, and draws every plot.
(async () => {
  const text = (id) => document.getElementById(id).textContent;
  const packed = Uint8Array.from(atob(text("plotly")), (c) => c.charCodeAt(0));
  const script = document.createElement("script");
  script.textContent = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  document.head.append(script);
  for (const plot of JSON.parse(text("plots"))) {
    await Plotly.newPlot(plot.id, plot.data, plot.layout, { responsive: true, displaylogo: false });
  }
  document.body.dataset.drawn = "true";
})();
