package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.fit.Workspace;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Table;

/** The one pass over the events: fits each of a partition, and writes its rows. */
record FitTask(Settings settings, Preparation preparation, Attempts attempts, LongAccumulator progress)
        implements Serializable {
    Summary run(int partition, Iterator<RawEvent> events) throws IOException {
        Layout layout = preparation.layout();
        double[] normal = settings.unitNormal(layout.dimension());
        Workspace workspace = settings.finder().workspace();
        var summary = new Summary();
        try (var eventRows = attempts.open(eventTable(layout), partition);
                var trackRows = attempts.open(trackTable(layout), partition)) {
            while (events.hasNext()) {
                RawEvent event = events.next();
                var row = new EventRow(event, event.refusal() == null ? workspace.find(preparation.hits(event)) : null);
                eventRows.write(row);
                for (int number = 0; number < row.tracks().size(); number++) {
                    trackRows.write(
                            new TrackRow(event.key(), number, row.tracks().get(number), normal));
                }
                summary.add(row);
                progress.add(1);
            }
            summary.parts().addAll(List.of(eventRows.part(), trackRows.part()));
        }
        return summary;
    }

    static Table<EventRow> eventTable(Layout layout) {
        return EventRow.TABLE.keyed(layout.key(), row -> row.event().key());
    }

    static Table<TrackRow> trackTable(Layout layout) {
        return TrackRow.table(layout.dimension()).keyed(layout.key(), TrackRow::key);
    }
}
