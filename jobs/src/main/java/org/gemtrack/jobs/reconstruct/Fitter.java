package org.gemtrack.jobs.reconstruct;

import org.gemtrack.detector.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.refit.Tracked;
import org.gemtrack.refit.Tracker;
import org.jspecify.annotations.Nullable;

/** Reconstructs event after event. For one thread. */
public final class Fitter {
    private final Plan plan;
    private final Workspace workspace;
    private final @Nullable Tracker tracker;

    /**
     * An event that was reconstructed.
     *
     * @param raw its hits before they were placed; null if it was refused
     * @param tracked its clusters and crossings; null if they were not asked for, or it has no flat layers
     */
    public record Reconstructed(
            EventRow row, @Nullable Hits raw, @Nullable Tracked tracked) {}

    public Fitter(Plan plan) {
        this.plan = plan;
        workspace = plan.finder().workspace();
        Setup setup = plan.setup();
        tracker = setup == null ? null : setup.tracker();
    }

    /** Takes whether crossings are wanted. A detector that is described always gives them. */
    public Reconstructed fit(RawEvent event, boolean withCrossings) {
        if (event.refusal() != null) {
            return new Reconstructed(new EventRow(event.key(), event.size(), event.refusal(), null), null, null);
        } else if (tracker != null && plan.described() != null) {
            Readout readout = plan.preparation().readout(event);
            Tracked tracked = tracker.track(readout);
            return new Reconstructed(row(event, tracked.hits(), tracked.result()), readout.hits(), tracked);
        }
        Hits hits = plan.preparation().hits(event);
        Result result = workspace.find(hits);
        return new Reconstructed(
                row(event, hits, result), hits, tracker != null && withCrossings ? tracker.probe(hits, result) : null);
    }

    private EventRow row(RawEvent event, Hits hits, Result result) {
        return new EventRow(
                event.key(),
                event.size(),
                null,
                Findings.of(hits, result, plan.settings().vertexFinder()));
    }
}
