package org.gemtrack.jobs.report;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.Health;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.report.page.PadMaps;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.spectrum.Peak;

/** The report's part on MIP values. */
public final class CalibrationReport {
    private static final String ENERGY = " (input's energy unit)";

    private final Calibration calibration;
    private final List<ChannelValue> channels;
    private final List<String> axes;

    /** Takes the layers' unit normal. */
    public CalibrationReport(Calibration calibration, double[] normal) {
        this.calibration = calibration;
        channels = calibration.channels();
        axes = Field.across(normal);
    }

    public void addTo(Report report) {
        List<ChannelValue> fitted =
                channels.stream().filter(row -> row.peak().isFitted()).toList();
        boolean alike = calibration.isOfOneKind();
        if (!fitted.isEmpty() && alike) {
            report.figure("mean MIP value", Prose.number(meanMpv(fitted), 4));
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
                    "No channel or chip has the entries for a fit, so all have their layer's value. Add runs with gemtrack calibrate, or lower mip.min-entries.");
        }
        list(report, "Dead channels", channels, row -> row.health() == Health.DEAD);
        list(report, "Noisy channels, which have no constants", channels, row -> row.health() == Health.NOISY);
        list(report, "Failed MIP fits, whose reasons are in mip_channels/", channels, calibration::hasFailed);
        if (channels.stream().anyMatch(row -> !calibration.isBinary(row.layer()))) {
            report.section(page -> {
                page.heading("MIP calibration")
                        .paragraph(
                                "Spectra are corrected to normal incidence. A channel with too few entries borrows its chip's or its layer's value, and is hatched. Click a pad for its spectrum.")
                        .padMaps(maps());
                Stream.of(byLayer(fitted), againstAngle(alike ? calibration.angles() : List.of()))
                        .filter(plot -> plot.size() > 0)
                        .forEach(plot -> page.plot(plot, false));
            });
        }
    }

    private static void list(Report report, String what, List<ChannelValue> channels, Predicate<ChannelValue> test) {
        List<String> names = channels.stream()
                .filter(test)
                .map(row -> row.pad().show(row.layer()))
                .toList();
        if (!names.isEmpty()) {
            report.attention("%s: %s.", what, Prose.some(names));
        }
    }

    private static SortedMap<Integer, List<ChannelValue>> grouped(List<ChannelValue> rows) {
        return rows.stream().collect(Collectors.groupingBy(ChannelValue::layer, TreeMap::new, Collectors.toList()));
    }

    private PadMaps maps() {
        var maps = new PadMaps(
                axes,
                List.of(
                        new PadMaps.View("mip-map", "MIP value" + ENERGY, "MIP", false),
                        new PadMaps.View("entries-map", "Entries", "entries", false),
                        new PadMaps.View("health-map", "Health", "", false)));
        calibration.sums().forEach(maps::addSum);
        // A binary layer has nothing to show.
        for (ChannelValue row : channels.stream()
                .filter(row -> !calibration.isBinary(row.layer()))
                .toList()) {
            Peak peak = row.peak();
            String source = Column.label(row.source()), failure = row.failure();
            Object value = !peak.isFitted()
                    ? (failure != null && peak.enough() ? "failed" : "no value")
                    : row.isOwn() ? (Object) (float) peak.mpv() : source + "'s value";
            String remark = !peak.isFitted()
                    ? Objects.requireNonNullElse(failure, Column.label(row.health()))
                    : (row.isOwn() ? "MIP value " : "too few entries; its " + source + " has ")
                            + Prose.number(peak.mpv(), 4) + " ± " + Prose.number(peak.error(), 2);
            List<Object> cells = List.of(value, row.entries() > 0 ? row.entries() : "none", Column.label(row.health()));
            maps.add(row.layer(), row.pad(), row.place(), cells, remark, row.drawing());
        }
        return maps;
    }

    private static Plot byLayer(List<ChannelValue> fitted) {
        var layers = grouped(fitted).entrySet();
        Plot plot = new Plot("mip-layers", "Mean MIP value of each layer", "layer", "MIP" + ENERGY)
                .set("xaxis.dtick", 1 + layers.size() / 20)
                .set("yaxis.rangemode", "tozero");
        plot.points("", layers, layer -> StripSide.drawn(layer.getKey()), layer -> meanMpv(layer.getValue()));
        return plot;
    }

    private static Plot againstAngle(List<AnglePeaks> rows) {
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
        double widest =
                bins.stream().mapToDouble(AnglePeaks.Mean::degrees).max().orElse(0);
        return plot.set("xaxis.range", List.of(-2, widest + 5)).set("yaxis.rangemode", "tozero");
    }

    private static double meanMpv(List<ChannelValue> rows) {
        return rows.stream().mapToDouble(row -> row.mpv()).average().orElseThrow();
    }
}
