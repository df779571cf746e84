// Draws the maps of one layer's pads at a time, and the spectrum of the pad that is chosen.
async function drawPads({ views, layers }) {
  const element = (id) => document.getElementById(id);
  const config = { responsive: true, displaylogo: false };
  const margin = { t: 30, r: 20, b: 50, l: 65 };
  // What is not measured is hatched or grey, so that it cannot pass for a value on the colour scale.
  const styles = {
    "chip's value": { color: "#fff", pattern: { shape: "/", fgcolor: "#777", size: 4 } },
    "layer's value": { color: "#fff", pattern: { shape: ".", fgcolor: "#777", size: 4 } },
    ok: { color: "#009E73" }, unchanged: { color: "#009E73" }, dead: { color: "#000" },
    noisy: { color: "#D55E00" }, gain: { color: "#D55E00" }, failed: { color: "#D55E00" },
    masked: { color: "#CC79A7" }, health: { color: "#CC79A7" },
  };
  const layer = () => layers[element("pad-layer").selectedIndex];

  function map(view, index) {
    const { pads, size, axes, placed } = layer();
    const groups = new Map([["", []]]);
    pads.forEach(([name, place, values, remark], number) => {
      const value = values[index], group = typeof value === "number" ? "" : value;
      if (place.length) groups.set(group, groups.get(group) ?? []).get(group).push({ name, place, value, remark, number });
    });
    const traces = [...groups].map(([name, members]) => ({
      type: "bar", name, showlegend: name !== "", width: size[0], textposition: "none",
      x: members.map((pad) => pad.place[0]),
      base: members.map((pad) => pad.place[1] - size[1] / 2),
      y: members.map(() => size[1]),
      customdata: members.map((pad) => pad.number),
      hovertext: members.map((pad) => `${pad.name}: ${pad.value}<br>${pad.remark}`), hoverinfo: "text",
      marker: name ? { color: "#ddd", line: { width: 0 }, ...styles[name] } : {
        color: members.map((pad) => pad.value), line: { width: 0 }, showscale: members.length > 0,
        colorbar: { title: { text: view.scale }, thickness: 12 },
        ...(view.aroundOne ? { colorscale: "RdBu", cmid: 1 } : { colorscale: "Viridis" }),
      },
    }));
    const square = placed && pads.some(([, place]) => place[1]);
    const axis = (text) => ({ title: { text }, zeroline: false, showgrid: false, constrain: "domain" });
    return Plotly.react(view.id, traces, {
      barmode: "overlay", hovermode: "closest", margin, showlegend: true, legend: { orientation: "h", y: 1, yanchor: "bottom" },
      xaxis: axis(axes[0]), yaxis: { ...axis(axes[1]), scaleanchor: square ? "x" : false },
    }, config);
  }

  function spectrum() {
    const pad = layer().pads[element("pad-channel").selectedIndex - 1];
    const [first, step, counts, fitted] = pad ? pad[4] : layer().sum;
    const edge = (k) => 2 ** ((first + k * step) / 32), width = (k) => edge(k + 1) - edge(k);
    const x = (counts ?? []).map((_, k) => (edge(k) + edge(k + 1)) / 2);
    const traces = !counts ? [] : [
      { name: "data", x, y: counts.map((n, k) => n / width(k)), mode: "markers", marker: { color: "#0072B2", size: 5 },
        error_y: { array: counts.map((n, k) => Math.sqrt(n) / width(k)), thickness: 1, width: 0 } },
      { name: "fit", x, y: fitted.map((n, k) => (n < 0 ? null : n / 10 / width(k))), mode: "lines", line: { color: "#D55E00", shape: "spline" } },
    ];
    const text = !counts ? "The page has no room for this spectrum; mip_spectra/ has it" : pad ? pad[3] : "";
    return Plotly.react("spectra", traces, {
      margin, title: { text, font: { size: 13 } }, legend: { x: 1, xanchor: "right" },
      xaxis: { title: { text: "energy at normal incidence (input's unit)" }, zeroline: false },
      yaxis: { title: { text: "entries in a unit of energy" }, rangemode: "tozero" },
    }, config);
  }

  async function draw() {
    await Promise.all(views.map(map));
    if (element("spectra")) {
      element("pad-channel").replaceChildren(new Option("all channels"), ...layer().pads.map(([name]) => new Option(name)));
      await spectrum();
    }
  }

  element("pad-layer").replaceChildren(...layers.map(({ name }) => new Option(name)));
  element("pad-layer").onchange = draw;
  await draw();
  if (element("spectra")) {
    element("pad-channel").onchange = spectrum;
    views.forEach((view) => element(view.id).on("plotly_click", ({ points }) => {
      element("pad-channel").selectedIndex = points[0].customdata + 1;
      spectrum();
    }));
  }
}
