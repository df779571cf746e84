package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.Workspace;
import org.gemtrack.jobs.calibrate.SpectrumFiller;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.layer.LayerProbe;
import org.gemtrack.layer.LayerSurvey;
import org.gemtrack.shape.Line;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The one pass over a partition's events: fits each, writes its rows, and adds it to the sums. */
final class FitTask {
    private final Plan plan;
    private final Layout layout;
    private final Workspace workspace;
    private final double[] normal;

    private final Summary summary = new Summary();
    private final Map<Key, LayerProbe> probes = new HashMap<>();
    private final @Nullable SpectrumFiller filler;
    private final KeyHashes keys = new KeyHashes();
    private final List<Track> lines = new ArrayList<>();

    // Of the last event.
    private @Nullable Key run;
    private @Nullable LayerProbe probe;

    FitTask(Plan plan) {
        this.plan = plan;
        layout = plan.layout();
        workspace = plan.finder().workspace();
        normal = plan.settings().layers().unitNormal(layout.dimension());

        filler = plan.calibrates() ? new SpectrumFiller(plan.settings(), plan.resolution()) : null;
    }

    /** Returns the sums, each with the number that decides which merge it goes to. */
    List<Tuple2<Integer, Serializable>> run(
            int partition, Iterator<RawEvent> events, int merges, Attempts attempts, LongAccumulator progress)
            throws IOException {
        try (var tables = new EventTables(layout, plan.settings()).open(attempts, partition)) {
            while (events.hasNext()) {
                RawEvent event = events.next();
                summary.read(event);
                if (event.isSelected()) {
                    EventRow row = plan.fit(event, workspace);
                    List<TrackRow> tracks = row.trackRows(normal);
                    tables.write(row, tracks);
                    summary.add(row);
                    summary.overview.add(row, tracks);
                    keys.add(event.key().hash());
                    measure(event, row.findings());
                }
                progress.add(1);
            }
            summary.parts().addAll(tables.parts());
        }
        probes.forEach((itsRun, ofRun) -> summary.add(itsRun, ofRun.tallies()));
        var sums = new ArrayList<Tuple2<Integer, Serializable>>(List.of(new Tuple2<>(0, summary)));
        List<KeyHashes> shares = keys.deal(merges);
        IntStream.range(0, merges).forEach(share -> sums.add(new Tuple2<>(share, shares.get(share))));
        if (filler != null) {
            filler.spectra().forEach(spectra -> sums.add(new Tuple2<>(spectra.layer(), spectra)));
            plan.preparation().mask().layers().forEach(spectra -> sums.add(new Tuple2<>(spectra.layer(), spectra)));
        }
        return sums;
    }

    /** Adds an event's straight tracks to the layers' tallies and spectra. */
    private void measure(RawEvent event, @Nullable Findings findings) {
        LayerSurvey survey = plan.survey();
        if (survey == null || findings == null || event.size() == 0) {
            return;
        }
        lines.clear();
        for (Track track : findings.result().tracks()) {
            if (findings.result().status() == Status.OK && track.shape().equals(Line.FIT.label())) {
                lines.add(track);
            }
        }
        Key next = layout.run(event.key());
        if (probe == null || !next.equals(run)) {
            run = next;
            probe = probes.computeIfAbsent(next, unused -> survey.probe());
            if (filler != null) {
                filler.startRun(next);
            }
        }
        probe.add(findings.hits(), lines);
        if (filler != null) {
            filler.add(event, findings.hits(), findings.result(), lines);
        }
    }
}
