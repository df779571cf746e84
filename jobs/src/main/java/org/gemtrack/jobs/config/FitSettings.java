package org.gemtrack.jobs.config;

import java.util.List;
import java.util.Locale;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Shape;

/** Turns the {@code fit} settings into a finder. */
final class FitSettings {
    private FitSettings() {}

    static TrackFinder finder(Values values) {
        Method method = values.choice("fit.method", List.of(Method.values()));
        Shape[] shapes = values.words("fit.shapes").stream()
                .map(name -> shape(values, name, method))
                .distinct()
                .toArray(Shape[]::new);
        TrackFinder finder = values.blame("fit.shapes", () -> TrackFinder.of(shapes))
                .method(method)
                .minLayers(values.whole("fit.min-layers", 0))
                .oneHitPerLayer(values.flag("fit.one-hit-per-layer"))
                .penalty(values.number("fit.penalty", value -> true, "a number"))
                .maxTracks(values.whole("fit.max-tracks", 1))
                .maxIterations(values.whole("fit.max-iterations", 1))
                .scaleCriterion(values.positive("fit.paper.scale"))
                .paperCaps(values.whole("fit.paper.max-shapes", 1), values.whole("fit.paper.max-gem-calls", 1))
                .paperCleaning(values.flag("fit.paper.remove-degenerate"), values.flag("fit.paper.remove-duplicates"));
        if (!values.isAuto("fit.resolution")) {
            finder = finder.resolution(resolution(values));
        }
        if (!values.isAuto("fit.min-hits")) {
            finder = finder.minHits(values.whole("fit.min-hits", 2));
        }
        return values.isAuto("fit.tracks") ? finder : finder.components(values.whole("fit.tracks", 1));
    }

    static boolean needsLayers(Values values) {
        return values.whole("fit.min-layers", 0) > 1 || values.flag("fit.one-hit-per-layer");
    }

    private static double[] resolution(Values values) {
        String expected = "auto, a positive number, or one for each axis";
        List<Double> resolution = values.numbers("fit.resolution", value -> value > 0, expected);
        if (resolution.isEmpty()) {
            throw values.error("fit.resolution", "expected " + expected);
        }
        return resolution.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static Shape shape(Values values, String name, Method method) {
        Line published = values.choice("fit.paper.line-fit", List.of(Line.REFSPLIT, Line.EXACT));
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "line" -> method == Method.PAPER ? published : Line.FIT;
            default -> throw values.error("fit.shapes", "the shapes are line, circle, sphere, helix and ellipsoid");
        };
    }
}
