package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.layer.LayerSurvey;
import org.jspecify.annotations.Nullable;

/**
 * What every task of a reconstruction must agree on.
 *
 * @param survey null if the input has no layers
 */
public record Plan(
        Settings settings,
        Preparation preparation,
        TrackFinder finder,
        @Nullable LayerSurvey survey) implements Serializable {
    /** Learns what the settings leave open from a sample of the input, if they leave anything. */
    public static Plan of(Session session, Settings settings, Input input) {
        Layout layout = input.layout();
        settings.requireDimension(layout.dimension());
        var preparation = Preparation.of(settings.input(), layout, session.storage());
        TrackFinder finder = settings.finder();
        if (!layout.has(Field.LAYER)) {
            return new Plan(settings, preparation, finder, null);
        }
        List<Hits> sample =
                input.sample(session.engine()).stream().map(preparation::hits).toList();
        double[] normal = settings.layers().unitNormal(layout.dimension());
        return new Plan(
                settings,
                preparation,
                finder,
                new LayerSurvey(sample, finder, normal, settings.layers().window()));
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
}
