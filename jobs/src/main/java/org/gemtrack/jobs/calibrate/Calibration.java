package org.gemtrack.jobs.calibrate;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.Drawing;
import org.gemtrack.calibration.Health;
import org.gemtrack.calibration.LayerCalibration;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.report.CalibrationReport;
import org.gemtrack.monitor.Tests;

/**
 * The constants of some layers, and the files that hold them. It grows with the channels, and not with the events.
 *
 * @param sums each layer's spectrum
 * @param ofDead by layer and run, the tests that may have been of a dead channel
 */
public record Calibration(
        List<ChannelValue> channels,
        List<AnglePeaks<Key>> angles,
        Map<Integer, Drawing> sums,
        Map<Integer, Map<Key, Tests>> ofDead,
        List<Part> parts)
        implements Serializable {
    public static final Calibration NONE = new Calibration(List.of(), List.of(), Map.of(), Map.of(), List.of());

    /** Fits layers whose spectra are complete, and writes a part of each table. It runs on an executor. */
    public static Calibration fit(
            Collection<LayerSpectra<Key>> layers, Settings settings, Kind run, Attempts attempts, int partition)
            throws IOException {
        var channels = new ArrayList<ChannelValue>();
        var angles = new ArrayList<AnglePeaks<Key>>();
        var sums = new HashMap<Integer, Drawing>();
        var ofDead = new HashMap<Integer, Map<Key, Tests>>();
        var spectra = new ArrayList<SpectrumRow>();
        double threshold = settings.mip().filling().threshold();
        for (LayerSpectra<Key> layer : layers) {
            double thickness = settings.layers().thickness(layer.layer()).orElse(Double.NaN);
            var calibration = new LayerCalibration<>(layer, settings.mip().fitting(), threshold, thickness);
            channels.addAll(calibration.channels());
            sums.put(layer.layer(), calibration.drawing());
            ofDead.put(layer.layer(), calibration.testsOfDead());
            angles.addAll(calibration.angles());
            spectra.addAll(SpectrumRow.of(layer));
        }
        return layers.isEmpty() && partition > 0
                ? NONE
                : new Calibration(
                        channels,
                        angles,
                        sums,
                        ofDead,
                        List.of(
                                attempts.write(SpectrumRow.table(run), partition, spectra),
                                attempts.write(ChannelTables.TABLE, partition, channels),
                                attempts.write(AngleTable.of(run), partition, angles)));
    }

    /** Joins the calibration of other layers. */
    public Calibration add(Calibration other) {
        return new Calibration(
                byLayer(channels, other.channels, ChannelValue::layer),
                byLayer(angles, other.angles, AnglePeaks::layer),
                joined(sums, other.sums),
                joined(ofDead, other.ofDead),
                Stream.concat(parts.stream(), other.parts.stream()).toList());
    }

    private static <T> Map<Integer, T> joined(Map<Integer, T> some, Map<Integer, T> others) {
        var all = new HashMap<>(some);
        all.putAll(others);
        return all;
    }

    public Tests testsOfDead(Key run, int layer) {
        return ofDead.getOrDefault(layer, Map.of()).getOrDefault(run, new Tests());
    }

    private static <T> List<T> byLayer(List<T> some, List<T> others, ToIntFunction<T> layer) {
        return Stream.concat(some.stream(), others.stream())
                .sorted(Comparator.comparingInt(layer))
                .toList();
    }

    /** Puts the tables in an output, with the text table. */
    public void save(OutputFolder output, Manifest manifest, Settings settings) throws IOException {
        output.accept(parts);
        output.write("mip_table.txt", ChannelTables.textTable(settings.mip().name(), channels));
        manifest.put("channels", counts());
    }

    public CalibrationReport report(double[] normal) {
        return new CalibrationReport(channels, angles, sums, Field.across(normal));
    }

    /** Counts the channels by the source of their value, and those that need attention. */
    public Map<String, Long> counts() {
        var counts = new LinkedHashMap<String, Long>();
        for (ChannelValue.Level level : ChannelValue.Level.values()) {
            counts.put(Column.label(level), count(row -> row.source() == level && row.failure() == null));
        }
        counts.put("failed", count(row -> row.failure() != null));
        counts.put("dead", count(row -> row.health() == Health.DEAD));
        counts.put("unlit", count(row -> row.health() == Health.UNLIT));
        counts.put("noisy", count(row -> row.health() == Health.NOISY));
        return counts;
    }

    private long count(Predicate<ChannelValue> test) {
        return channels.stream().filter(test).count();
    }
}
