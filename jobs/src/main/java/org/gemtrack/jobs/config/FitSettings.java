package org.gemtrack.jobs.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Clustering;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Ellipsoid;
import org.gemtrack.shape.Helix;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Shape;
import org.gemtrack.shape.Sphere;
import org.gemtrack.tracking.TrackingRules;
import org.gemtrack.vertex.VertexFinder;
import org.jspecify.annotations.Nullable;

/** Turns the settings into finders of tracks and vertices. */
final class FitSettings {
    private FitSettings() {}

    static TrackingRules tracking(Values values) {
        var search = values.choice("fit.search", List.of(TrackingRules.SearchMethod.values()));
        TrackFinder finder = finder(values);
        Optional<String> beyondLayers = beyondTheLayerSearch(values);
        if (search == TrackingRules.SearchMethod.LAYERS && beyondLayers.isPresent()) {
            throw values.error(
                    "fit.search",
                    "that search finds only lines, and cannot follow " + beyondLayers.get() + "; use mixture or auto");
        }
        boolean lines = beyondLayers.isEmpty()
                && (values.flag("fit.one-hit-per-layer")
                        || !InputSettings.strips(values).sides().isEmpty());
        int most = values.whole("fit.max-tracks", 1);
        double tails = values.isAuto("detector.tails")
                ? TrackingRules.TAILS
                : values.number("detector.tails", value -> value >= 1, "auto, or a number from 1");
        double window =
                values.number("layers.window", value -> value > 0 && value <= 100, "a number above 0, up to 100");
        boolean keepsAll = values.number("fit.penalty", value -> true, "a number") < 0;
        double allowed = keepsAll ? Double.POSITIVE_INFINITY : values.positive("fit.false-tracks");
        return new TrackingRules(finder, search, lines, most, values.positive("fit.max-work"), tails, window, allowed);
    }

    /** Returns a setting that asks for what only the mixture can do, if there is one. */
    private static Optional<String> beyondTheLayerSearch(Values values) {
        var follows = new TreeMap<>(Map.of("fit.shapes", onlyLines(values), "fit.tracks", values.isAuto("fit.tracks")));
        follows.put("fit.method", values.choice("fit.method", List.of(Method.values())) == Method.ROBUST);
        follows.put("clustering.min-size", values.whole("clustering.min-size", 0) == 0);
        follows.put("clustering.cell", values.isNone("clustering.cell"));
        return follows.keySet().stream()
                .filter(key -> Boolean.FALSE.equals(follows.get(key)))
                .findFirst();
    }

    private static TrackFinder finder(Values values) {
        Method method = values.choice("fit.method", List.of(Method.values()));
        Shape[] shapes = values.words("fit.shapes").stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .map(name -> shape(values, name, method))
                .toArray(Shape[]::new);
        TrackFinder finder = values.blame("fit.shapes", () -> TrackFinder.of(shapes))
                .method(method)
                .clustering(clustering(values))
                .minLayers(values.whole("fit.min-layers", 0))
                .oneHitPerLayer(values.flag("fit.one-hit-per-layer"))
                .penalty(values.number("fit.penalty", value -> true, "a number"))
                .falseTracks(values.positive("fit.false-tracks"))
                .maxWork(values.positive("fit.max-work"))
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

    private static Clustering clustering(Values values) {
        Clustering stainless = Clustering.NONE.withoutStains(
                values.whole("clustering.min-size", 0), values.positive("clustering.pitch"));
        return values.isNone("clustering.cell") ? stainless : stainless.barycentres(values.positive("clustering.cell"));
    }

    /** Returns null if vertex finding is off. */
    static @Nullable VertexFinder vertexFinder(Values values) {
        double kink = values.number("vertices.max-kink", value -> value >= 0 && value <= 180, "0 to 180 degrees");
        VertexFinder finder = VertexFinder.DEFAULT.sharpestKink(Math.toRadians(kink));
        finder = values.isAuto("vertices.reach") ? finder : finder.reach(values.positive("vertices.reach"));
        return values.flag("vertices.find") ? finder : null;
    }

    static boolean onlyLines(Values values) {
        return values.words("fit.shapes").stream().allMatch("line"::equalsIgnoreCase);
    }

    static boolean needsLayers(Values values) {
        return values.whole("fit.min-layers", 0) > 1
                || values.flag("fit.one-hit-per-layer")
                || values.text("fit.search").equalsIgnoreCase("layers");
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
        return switch (name) {
            case "line" -> method == Method.PAPER ? published : Line.FIT;
            case "circle" -> Circle.FIT;
            case "sphere" -> Sphere.FIT;
            case "helix" -> helix(values);
            case "ellipsoid" -> Ellipsoid.FIT;
            default -> throw values.error("fit.shapes", "the shapes are line, circle, sphere, helix and ellipsoid");
        };
    }

    /** For "auto", z stands in until the hits are known. */
    static Helix helix(Values values) {
        List<Double> field =
                values.isAuto("field.direction") ? List.of(0.0, 0.0, 1.0) : values.direction("field.direction");
        if (field.size() != 3) {
            throw values.error("field.direction", "expected three numbers, such as [0, 0, 1]");
        }
        return Helix.about(field.get(0), field.get(1), field.get(2));
    }
}
