package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.detector.Period;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.monitor.EfficiencyCounts;
import org.gemtrack.spectrum.Drawing;

/**
 * The constants of some layers. It grows with the channels, and not with the events.
 *
 * @param sums each layer's spectrum
 * @param nearDead by layer and run, the tests that may have been of a dead channel
 */
public record Calibration(
        List<ChannelValue> channels,
        List<AnglePeaks> angles,
        List<RunValue> runs,
        Map<SensorId, Drawing> sums,
        Map<SensorId, Signals> signals,
        Map<SensorId, Map<Key, EfficiencyCounts>> nearDead)
        implements Serializable {
    /** Layers of one kind differ in gain by less than this factor. */
    private static final double ALIKE = 1.3;

    public static final Calibration NONE =
            new Calibration(List.of(), List.of(), List.of(), Map.of(), Map.of(), Map.of());

    /** Fits a layer whose spectra are complete. Takes the threshold on raw energies, or zero, the thickness, or NaN, and the periods that were in force. */
    public static Calibration of(
            LayerSpectra spectra,
            LayerCalibration.Rules rules,
            double threshold,
            double thickness,
            List<Period> periods) {
        var masked = new HashMap<Key, Set<Pad>>();
        var runs = new RunComparison(
                spectra,
                rules,
                threshold,
                run -> masked.computeIfAbsent(
                        run,
                        unused -> periods.stream()
                                .filter(period -> period.layer().equals(spectra.layer())
                                        && period.overlaps(Moment.startOf(run), Moment.endOf(run)))
                                .flatMap(period -> period.state().hot().stream())
                                .map(channel -> Pad.of(channel.id()))
                                .collect(Collectors.toSet())));
        var layer = new LayerCalibration(runs.levelled(), rules, threshold, thickness, runs.rise());
        return new Calibration(
                layer.channels(),
                layer.angles(),
                runs.values(),
                Map.of(spectra.layer(), layer.drawing()),
                Map.of(spectra.layer(), spectra.signals()),
                Map.of(spectra.layer(), layer.testsOfDead(runs.values())));
    }

    /** Joins the calibration of other layers. */
    public Calibration plus(Calibration other) {
        return new Calibration(
                byLayer(channels, other.channels, ChannelValue::layer),
                byLayer(angles, other.angles, AnglePeaks::layer),
                byLayer(runs, other.runs, RunValue::layer),
                joined(sums, other.sums),
                joined(signals, other.signals),
                joined(nearDead, other.nearDead));
    }

    private static <T> Map<SensorId, T> joined(Map<SensorId, T> some, Map<SensorId, T> others) {
        var all = new HashMap<>(some);
        all.putAll(others);
        return all;
    }

    private static <T> List<T> byLayer(List<T> some, List<T> others, Function<T, SensorId> layer) {
        return Stream.concat(some.stream(), others.stream())
                .sorted(Comparator.comparing(layer))
                .toList();
    }

    public EfficiencyCounts testsOfDead(Key run, SensorId layer) {
        return nearDead.getOrDefault(layer, Map.of()).getOrDefault(run, new EfficiencyCounts());
    }

    /** Counts the channels by the source of their value, and those that need attention. */
    public Map<String, Long> counts() {
        var counts = new LinkedHashMap<String, Long>();
        for (ChannelValue.Level level : ChannelValue.Level.values()) {
            counts.put(
                    level.name().toLowerCase(Locale.ROOT),
                    count(row -> row.source() == level && row.failure() == null));
        }
        counts.put("binary", count(row -> row.failure() != null && isBinary(row.layer())));
        counts.put("failed", count(this::hasFailed));
        counts.put("dead", count(row -> row.health() == Health.DEAD));
        counts.put("unlit", count(row -> row.health() == Health.UNLIT));
        counts.put("noisy", count(row -> row.health() == Health.NOISY));
        return counts;
    }

    public Optional<Signals.Fault> fault(SensorId layer) {
        return Optional.ofNullable(signals.get(layer)).flatMap(Signals::fault);
    }

    public boolean isBinary(SensorId layer) {
        return fault(layer).equals(Optional.of(Signals.Fault.BINARY));
    }

    /** A binary layer has no peak to find, which is no fault. */
    public boolean hasFailed(ChannelValue row) {
        return row.failure() != null && !isBinary(row.layer());
    }

    /** Tells whether the layers with a value are one kind of sensor, so that their mean says something of each. */
    public boolean isOfOneKind() {
        List<ChannelValue> fitted =
                channels.stream().filter(row -> row.peak().isFitted()).toList();
        DoubleSummaryStatistics means = fitted.stream()
                .collect(Collectors.groupingBy(ChannelValue::layer, Collectors.averagingDouble(ChannelValue::mpv)))
                .values()
                .stream()
                .mapToDouble(mean -> mean)
                .summaryStatistics();
        boolean pads = fitted.stream()
                .allMatch(row -> row.channel() != null
                        && !signals.getOrDefault(row.layer(), new Signals())
                                .contents()
                                .clusters());
        return means.getCount() < 2
                || (pads
                        && means.getMax() < ALIKE * means.getMin()
                        && fitted.stream()
                                        .map(ChannelValue::thickness)
                                        .distinct()
                                        .count()
                                == 1);
    }

    private long count(Predicate<ChannelValue> test) {
        return channels.stream().filter(test).count();
    }
}
