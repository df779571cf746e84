package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.SpectrumFiller;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Table;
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
    private final List<Track> lines = new ArrayList<>();

    FitTask(Plan plan) {
        this.plan = plan;
        layout = plan.layout();
        workspace = plan.finder().workspace();
        normal = plan.settings().layers().unitNormal(layout.dimension());
        filler = plan.calibrates() ? new SpectrumFiller(plan.settings(), layout, plan.resolution()) : null;
    }

    /** Returns the sums, each with the number that decides which merge it goes to. */
    List<Tuple2<Integer, Serializable>> run(
            int partition, Iterator<RawEvent> events, Attempts attempts, LongAccumulator progress) throws IOException {
        try (var eventRows = attempts.open(eventTable(layout), partition);
                var trackRows = attempts.open(trackTable(layout, plan.settings()), partition)) {
            while (events.hasNext()) {
                EventRow row = fit(events.next());
                eventRows.write(row);
                for (int number = 0; number < row.tracks().size(); number++) {
                    trackRows.write(
                            new TrackRow(row.event().key(), number, row.tracks().get(number), normal));
                }
                summary.add(row);
                progress.add(1);
            }
            summary.parts().addAll(List.of(eventRows.part(), trackRows.part()));
        }
        probes.forEach((run, probe) -> summary.add(run, probe.tallies()));
        var sums = new ArrayList<Tuple2<Integer, Serializable>>(List.of(new Tuple2<>(0, summary)));
        if (filler != null) {
            filler.spectra().forEach(spectra -> sums.add(new Tuple2<>(spectra.layer(), spectra)));
            plan.preparation().mask().layers().forEach(spectra -> sums.add(new Tuple2<>(spectra.layer(), spectra)));
        }
        return sums;
    }

    private EventRow fit(RawEvent event) {
        if (event.refusal() != null) {
            return new EventRow(event, null);
        }
        Hits hits = plan.preparation().hits(event);
        Result result = workspace.find(hits);
        LayerSurvey survey = plan.survey();
        if (survey != null && hits.size() > 0) {
            lines.clear();
            for (Track track : result.tracks()) {
                if (result.status() == Status.OK && track.shape().equals(Line.FIT.label())) {
                    lines.add(track);
                }
            }
            probes.computeIfAbsent(layout.run(event.key()), unused -> survey.probe())
                    .add(hits, lines);
            if (filler != null) {
                filler.add(event, hits, result, lines);
            }
        }
        return new EventRow(event, result);
    }

    static Table<EventRow> eventTable(Layout layout) {
        return EventRow.TABLE.keyed(layout.key(), row -> row.event().key());
    }

    static Table<TrackRow> trackTable(Layout layout, Settings settings) {
        return TrackRow.table(layout.dimension(), settings.magnet()).keyed(layout.key(), TrackRow::key);
    }
}
