package org.gemtrack.jobs.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.Health;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Aligned;
import org.jspecify.annotations.Nullable;

/** The report's part on MIP values. */
public record CalibrationReport(List<ChannelValue> channels, List<AnglePeaks<Key>> angles, List<SpectrumCurve> curves) {
    /** These keep the page small for any detector. */
    private static final int MOST_MAPPED = 150_000, MOST_IN_MENU = 100;

    private static final String ENERGY = " (input's energy unit)";

    public void addTo(Report report) {
        List<ChannelValue> fitted =
                channels.stream().filter(row -> row.peak().isFitted()).toList();
        if (!fitted.isEmpty()) {
            report.figure(
                    "mean MIP value",
                    Aligned.number(
                            fitted.stream()
                                    .mapToDouble(row -> row.peak().mpv())
                                    .average()
                                    .orElseThrow(),
                            4));
        }
        if (channels.stream().anyMatch(row -> row.channel() != null)) {
            report.figure(
                    String.format(Locale.ROOT, "of %,d channels have a fit of their own", channels.size()),
                    fitted.stream()
                            .filter(row -> row.source() == ChannelValue.Level.CHANNEL)
                            .count());
        }
        if (fitted.stream().anyMatch(row -> row.channel() != null)
                && fitted.stream().allMatch(row -> row.source() == ChannelValue.Level.LAYER)) {
            report.attention(
                    "No channel or chip has the entries for a fit, so there is no map of them. Add runs with gemtrack calibrate, or lower mip.min-entries.");
        }
        list(report, "Dead channels", channels, row -> row.health() == Health.DEAD);
        list(report, "Noisy channels, for input.mask", channels, row -> row.health() == Health.NOISY);
        list(report, "Failed MIP fits, whose reasons are in mip_channels/", channels, row -> row.failure() != null);
        report.section(
                "MIP calibration",
                "Spectra are corrected to normal incidence. A channel with too few entries has its chip's or its layer's value.",
                List.of(map(fitted), byLayer(fitted), spectra(curves), againstAngle(angles)));
    }

    private static void list(Report report, String what, List<ChannelValue> channels, Predicate<ChannelValue> test) {
        List<String> names = channels.stream()
                .filter(test)
                .map(row -> row.pad().show(row.layer()))
                .toList();
        if (!names.isEmpty()) {
            report.attention("%s: %s.", what, Report.some(names));
        }
    }

    private static SortedMap<Integer, List<ChannelValue>> layers(List<ChannelValue> rows) {
        return rows.stream().collect(Collectors.groupingBy(ChannelValue::layer, TreeMap::new, Collectors.toList()));
    }

    private static Plot map(List<ChannelValue> fitted) {
        var plot = new Plot(
                "mip-map", "MIP value of each channel; white has only its layer's, or none", "channel", "chip");
        var names = new ArrayList<String>();
        layers(fitted.stream()
                        .filter(row -> row.source() != ChannelValue.Level.LAYER)
                        .limit(MOST_MAPPED)
                        .toList())
                .forEach((layer, rows) -> {
                    if (names.size() < MOST_IN_MENU) {
                        names.add("layer " + layer);
                        plot.add("heatmap", "", numbers(rows, ChannelValue::channel), numbers(rows, ChannelValue::chip))
                                .set(
                                        "z",
                                        rows.stream()
                                                .map(row -> (float) row.peak().mpv())
                                                .toList())
                                .set("colorscale", "Viridis")
                                .set("colorbar.title", Map.of("text", "MIP" + ENERGY, "side", "right"))
                                .set("hovertemplate", "chip %{y} channel %{x}: %{z:.4g}");
                    }
                });
        return plot.menu(names).set("xaxis.showgrid", false).set("yaxis.showgrid", false);
    }

    private static int[] numbers(List<ChannelValue> rows, Function<ChannelValue, @Nullable Integer> part) {
        return rows.stream()
                .mapToInt(row -> Objects.requireNonNullElse(part.apply(row), 0))
                .toArray();
    }

    private static Plot byLayer(List<ChannelValue> fitted) {
        var layers = layers(fitted).entrySet();
        Plot plot = new Plot("mip-layers", "Mean MIP value of each layer", "layer", "MIP" + ENERGY)
                .set("xaxis.dtick", 1 + layers.size() / 20)
                .set("yaxis.rangemode", "tozero");
        plot.points(
                "",
                layers,
                Map.Entry::getKey,
                layer -> layer.getValue().stream()
                        .mapToDouble(row -> row.peak().mpv())
                        .average()
                        .orElseThrow());
        return plot;
    }

    private static Plot spectra(List<SpectrumCurve> curves) {
        var plot = new Plot("spectra", "Spectra and their fits", "energy" + ENERGY, "entries in a unit of energy");
        List<SpectrumCurve> shown = curves.subList(0, Math.min(MOST_IN_MENU, curves.size()));
        for (SpectrumCurve curve : shown) {
            plot.points("data", curve.bins(), SpectrumCurve.Bin::energy, SpectrumCurve.Bin::entries)
                    .colour(Plot.colour(0))
                    .set("marker.size", 5);
            plot.points("Landau ⊗ Gauss", curve.bins(), SpectrumCurve.Bin::energy, SpectrumCurve.Bin::fitted)
                    .colour(Plot.colour(1))
                    .set("mode", "lines");
        }
        return plot.menu(shown.stream().map(SpectrumCurve::name).toList())
                .set("legend", Map.of("x", 1, "xanchor", "right"));
    }

    private static Plot againstAngle(List<AnglePeaks<Key>> rows) {
        var plot = new Plot(
                "mip-angles",
                "MIP value against angle, over all runs and layers",
                "angle to the layers' normal (degrees)",
                "MIP" + ENERGY);
        Collection<AnglePeaks.Mean> bins =
                AnglePeaks.means(row -> row.bin().index(), rows).values();
        if (bins.size() < 2) {
            return plot;
        }
        plot.points("raw", bins, AnglePeaks.Mean::degrees, AnglePeaks.Mean::raw)
                .set("marker.symbol", "square-open")
                .set("marker.size", 11);
        plot.points("corrected", bins, AnglePeaks.Mean::degrees, AnglePeaks.Mean::corrected)
                .set("marker.size", 7);
        return plot.set(
                        "xaxis.range",
                        List.of(
                                -2,
                                5
                                        + bins.stream()
                                                .mapToDouble(AnglePeaks.Mean::degrees)
                                                .max()
                                                .orElse(0)))
                .set("yaxis.rangemode", "tozero");
    }
}
