package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.layer.LayerSurvey;
import org.jspecify.annotations.Nullable;

/**
 * What every task of a reconstruction must agree on.
 *
 * @param finder that of the settings, with nothing left to estimate
 * @param survey null if the input has no layers
 */
public record Plan(
        Settings settings,
        Preparation preparation,
        TrackFinder finder,
        @Nullable LayerSurvey survey) implements Serializable {
    /** Learns what the settings leave open from a sample of the input, if they leave anything. */
    public static Plan of(Session session, Settings settings, Input input) {
        if (settings.seeksField()) {
            throw new UserError(
                    "field.direction = auto is for a point file of one helix; give the direction, such as [0, 0, 1]");
        }
        Layout layout = input.layout();
        settings.requireDimension(layout.dimension());
        var preparation = Preparation.of(settings.input(), layout, session.storage());
        List<Hits> sample = layout.has(Field.LAYER) || !settings.estimated().isEmpty()
                ? input.sample().stream().map(preparation::hits).toList()
                : List.of();
        TrackFinder finder = settings.finder().tunedTo(sample);
        double[] normal = settings.layers().unitNormal(layout.dimension());
        return new Plan(
                settings,
                preparation,
                finder,
                layout.has(Field.LAYER)
                        ? new LayerSurvey(
                                sample, finder, normal, settings.layers().window())
                        : null);
    }

    public Layout layout() {
        return preparation.layout();
    }

    boolean calibrates() {
        return layout().has(Field.LAYER) && layout().has(Field.ENERGY);
    }

    public double[] resolution() {
        return finder.resolutions(layout().dimension());
    }

    /** Reconstructs one event, in a workspace of the finder. */
    public EventRow fit(RawEvent event, Workspace workspace) {
        Findings findings = event.refusal() == null
                ? Findings.of(preparation.hits(event), workspace, settings.vertexFinder())
                : null;
        return new EventRow(event.key(), event.size(), event.refusal(), findings);
    }
}
