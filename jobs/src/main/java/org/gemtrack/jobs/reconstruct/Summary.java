package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.calibration.Numbering;
import org.gemtrack.calibration.Pad;
import org.gemtrack.detector.Detector;
import org.gemtrack.jobs.calibrate.Calibration;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.report.Overview;
import org.gemtrack.layer.LayerTally;
import org.gemtrack.monitor.LayerTests;
import org.gemtrack.monitor.Quality;
import org.gemtrack.monitor.Watch;
import org.jspecify.annotations.Nullable;

/** What some tasks did. Summaries add exactly, in any order, and do not grow with the events. */
public final class Summary implements Serializable {
    private static final long serialVersionUID = 1;

    private final Map<Outcome, long[]> outcomes = new EnumMap<>(Outcome.class);
    private final List<Part> parts = new ArrayList<>();
    private final SortedMap<Key, SortedMap<Integer, LayerTests.Measured>> layers = new TreeMap<>();
    private Calibration calibration = Calibration.NONE;
    private long tracks;
    private long skippedHits;

    private @Nullable Watch<Key> watch;
    final Overview overview = new Overview();
    final Quality quality = new Quality();
    final Timing timing = new Timing();
    final Unusable unusable = new Unusable();

    /** Filled only if there are files of channels to check. */
    final Numbering numbering = new Numbering();

    long showers, uncalibrated;

    /** The events whose rows came from several files. */
    long joined;

    boolean mayRepeatKeys;

    void add(Reconstructed event) {
        EventRow row = event.row();
        Findings findings = row.findings();
        joined += event.input().joined() ? 1 : 0;
        count(row.outcome())[0]++;
        unusable.add(row);
        overview.addEvent(
                row.key(),
                findings == null ? null : findings.hits(),
                row.tracks(),
                row.vertices().orElse(null));
        event.tracks().forEach(track -> overview.addTrack(track.track.shape(), track.theta, track.phi, track.pValue));
        if (findings != null) {
            tracks += findings.result().tracks().size();
            skippedHits += findings.result().skipped();
            uncalibrated +=
                    findings.energies() == null ? 0 : findings.energies().uncalibrated();
            if (findings.isShower()) {
                showers++;
            } else {
                quality.add(findings.hits(), findings.result());
            }
        }
    }

    void addNumbers(RawEvent event) {
        for (int hit = 0; event.refusal() == null && hit < event.size(); hit++) {
            if (!Double.isNaN(event.column(Field.LAYER)[hit])) {
                numbering.add(
                        event.index(Field.LAYER, hit, 0),
                        event.index(Field.CHIP, hit, Pad.NONE),
                        event.index(Field.CHANNEL, hit, Pad.NONE));
            }
        }
    }

    Summary add(Summary other) {
        other.outcomes.forEach((outcome, count) -> count(outcome)[0] += count[0]);
        parts.addAll(other.parts);
        other.layers.forEach(this::add);
        add(other.calibration);
        overview.add(other.overview);
        quality.add(other.quality);
        timing.add(other.timing);
        unusable.add(other.unusable);
        numbering.add(other.numbering);
        showers += other.showers;
        uncalibrated += other.uncalibrated;
        add(other.watch);
        tracks += other.tracks;
        joined += other.joined;
        mayRepeatKeys |= other.mayRepeatKeys;
        skippedHits += other.skippedHits;
        return this;
    }

    void add(Key run, Map<Integer, LayerTests.Measured> tallies) {
        tallies.forEach((layer, tally) ->
                layers.computeIfAbsent(run, unused -> new TreeMap<>()).merge(layer, tally, LayerTests.Measured::plus));
    }

    void add(@Nullable Watch<Key> more) {
        watch = watch == null ? more : more == null ? watch : watch.add(more);
    }

    @Nullable
    Watch<Key> watch() {
        return watch;
    }

    /** Returns each layer's tally, for all runs together. */
    SortedMap<Integer, LayerTally> allRuns() {
        var all = new TreeMap<Integer, LayerTally>();
        layers.values()
                .forEach(run -> run.forEach((layer, measured) ->
                        all.merge(layer, measured.residuals().copy(), LayerTally::add)));
        return all;
    }

    void add(Calibration more) {
        calibration = calibration.add(more);
    }

    public Calibration calibration() {
        return calibration;
    }

    List<LayerRow> layers(@Nullable Detector detector) {
        return LayerRow.of(layers, calibration, detector);
    }

    List<Part> parts() {
        return parts;
    }

    public long events() {
        return outcomes.values().stream().mapToLong(count -> count[0]).sum();
    }

    public long tracks() {
        return tracks;
    }

    public long skippedHits() {
        return skippedHits;
    }

    /** Returns the number of events of each status. */
    public Map<String, Long> statuses() {
        var statuses = new LinkedHashMap<String, Long>();
        for (Outcome outcome : Outcome.values()) {
            statuses.put(outcome.label(), count(outcome)[0]);
        }
        return statuses;
    }

    private long[] count(Outcome outcome) {
        return outcomes.computeIfAbsent(outcome, unused -> new long[1]);
    }
}
