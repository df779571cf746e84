// Unpacks what the page carries gzipped, and draws every plot.
(async () => {
  const text = (id) => document.getElementById(id).textContent;
  const unpacked = (id) => {
    const packed = Uint8Array.from(atob(text(id)), (c) => c.charCodeAt(0));
    return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  };
  const script = document.createElement("script");
  script.textContent = await unpacked("plotly");
  document.head.append(script);
  for (const plot of JSON.parse(text("plots"))) {
    await Plotly.newPlot(plot.id, plot.data, plot.layout, { responsive: true, displaylogo: false });
  }
  if (document.getElementById("pads")) {
    await drawPads(JSON.parse(await unpacked("pads")));
  }
  document.body.dataset.drawn = "true";
})();
