package org.gemtrack.jobs.reconstruct;

import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.calibration.Constants;
import org.gemtrack.calibration.Energies;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Showers;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.EventReadings;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.refit.Tracked;
import org.gemtrack.refit.Tracker;
import org.gemtrack.vertex.VertexFinder;
import org.jspecify.annotations.Nullable;

/** The steps from an event's columns to its rows. For one thread. */
public final class Fitter {
    private final Plan plan;
    private final Workspace workspace;
    private final @Nullable Tracker tracker;
    private final double[] normal;
    private final @Nullable Showers showers;
    private final Energies.@Nullable Scale scale;

    public Fitter(Plan plan) {
        this(plan, hits -> {});
    }

    /** Takes what is told how many hits a long search has tried. */
    public Fitter(Plan plan, IntConsumer progress) {
        this.plan = plan;
        workspace = plan.finder().workspace().reportingTo(progress);
        Setup setup = plan.setup();
        tracker = setup == null ? null : setup.tracker();
        normal = plan.settings().layers().unitNormal(plan.layout().dimension());
        showers = plan.measuring().showers();
        Constants constants = plan.constants();
        scale = constants == null
                ? null
                : new Energies.Scale(constants, plan.settings().layers()::thickness, normal, plan.described());
    }

    /** Takes whether crossings are wanted. A detector that is described always gives them. */
    public Reconstructed fit(RawEvent event, boolean withCrossings) {
        if (event.refusal() != null) {
            return new Reconstructed(
                    event, new EventRow(event.key(), event.size(), event.refusal(), null), List.of(), null, null);
        }
        return tracker != null && plan.described() != null
                ? inDetector(event, tracker)
                : asPoints(event, withCrossings);
    }

    /** The tracker masks, clusters and places the hits, finds and refits their tracks, and crosses the layers. */
    private Reconstructed inDetector(RawEvent event, Tracker tracker) {
        Readout readout = plan.preparation().readout(event);
        Tracked tracked = tracker.track(readout);
        Findings findings = findings(event, tracked.hits(), tracked.result());
        return rows(event, findings, readout.hits(), tracked);
    }

    private Reconstructed asPoints(RawEvent event, boolean withCrossings) {
        Hits hits = plan.preparation().hits(event);
        Result result = workspace.find(hits);
        Tracked crossings = tracker != null && withCrossings ? tracker.probe(hits, result) : null;
        Findings findings = findings(event, hits, result);
        return rows(event, findings, hits, crossings);
    }

    private Findings findings(RawEvent event, Hits hits, Result result) {
        VertexFinder vertices = plan.settings().vertexFinder();
        return new Findings(
                hits,
                result,
                vertices == null ? null : vertices.find(result),
                showers == null ? null : showers.isShower(hits),
                scale == null ? null : scale.measure(new EventReadings(event), hits, result.tracks()));
    }

    private Reconstructed rows(RawEvent event, Findings findings, Hits raw, @Nullable Tracked tracked) {
        var row = new EventRow(event.key(), event.size(), null, findings);
        return new Reconstructed(
                event,
                row,
                row.trackRows(normal),
                raw,
                tracked != null && findings.isShower() ? tracked.untested() : tracked);
    }
}
