package org.gemtrack.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gemtrack.gem.EventFit;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.tuning.Tuning;
import org.gemtrack.hits.Clustering;
import org.gemtrack.hits.Clusters;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Shape;

/**
 * Finds the tracks in events. Immutable and safe to share: each setting returns a new finder.
 *
 * <pre>{@code
 * var finder = TrackFinder.of(Line.FIT, Circle.FIT).resolution(0.2).minHits(8);
 * for (Track track : finder.find(Hits.of(x, y)).tracks()) { ... }
 * }</pre>
 *
 * <p>A setting out of its range throws {@link IllegalArgumentException}.
 */
public final class TrackFinder implements Serializable {
    private static final long serialVersionUID = 1;

    private final Rules rules;

    private TrackFinder(Rules rules) {
        this.rules = rules;
    }

    /** Returns a finder for these shapes: MFit for one, UFit for several. */
    public static TrackFinder of(Shape... shapes) {
        require(shapes.length > 0, "at least one shape is needed");
        return new TrackFinder(new Rules(List.of(shapes)));
    }

    /** Sets the method. The default is {@link Method#ROBUST}. */
    public TrackFinder method(Method method) {
        return with(rules -> rules.published = method == Method.PAPER);
    }

    /** Sets the hits' resolution: one value, or one for each axis. By default it is estimated. */
    public TrackFinder resolution(double... resolution) {
        boolean positive = Arrays.stream(resolution).allMatch(value -> value > 0 && Double.isFinite(value));
        require(resolution.length > 0 && positive, "a resolution must be positive and finite");
        return with(rules -> rules.resolution = resolution.clone());
    }

    /** Sets the fewest hits, at distinct places, that make a track. By default it is estimated. */
    public TrackFinder minHits(int hits) {
        require(hits >= 2, "a track needs at least 2 hits");
        return with(rules -> rules.minHits = hits);
    }

    /** Sets the fewest layers that a track must cross. The hits must then have layers. */
    public TrackFinder minLayers(int layers) {
        require(layers >= 0, "a number of layers cannot be negative");
        return with(rules -> rules.minLayers = layers);
    }

    /** Lets a track take only its best hit in each layer. The hits must then have layers. */
    public TrackFinder oneHitPerLayer(boolean one) {
        return with(rules -> rules.oneHitPerLayer = one);
    }

    /** Fits what a clustering leaves of each event. The resolution and the fewest hits are then those of its clusters. */
    public TrackFinder clustering(Clustering clustering) {
        return with(rules -> rules.clustering = clustering);
    }

    /**
     * Sets how many false tracks an event of pure noise may give, on average; see {@link Track#significance}. The default
     * is 0.003. It is for the robust method, and for events of at least 10 hits without a given number of components.
     */
    public TrackFinder falseTracks(double tracks) {
        require(tracks > 0, "the number of false tracks must be positive");
        return with(rules -> rules.falseTracks = tracks);
    }

    /**
     * Asks this much more log-likelihood of each track than its parameters cost. Robust method; 0 by default. A negative
     * one says that chance alignments are rare, and so lifts the bound on {@link #falseTracks}.
     */
    public TrackFinder penalty(double penalty) {
        require(Double.isFinite(penalty), "a penalty must be finite");
        return with(rules -> rules.penalty = penalty);
    }

    /** Caps the tracks in an event; see {@link Status#TRACK_LIMIT}. The default is 10,000. */
    public TrackFinder maxTracks(int tracks) {
        require(tracks >= 1, "the cap on tracks must be at least 1");
        return with(rules -> rules.maxTracks = tracks);
    }

    /** Caps the distances that the robust search computes for each hit; see {@link Status#TRACK_LIMIT}. The default is 20,000. */
    public TrackFinder maxWork(double distances) {
        require(distances > 0, "the cap on work must be positive");
        return with(rules -> rules.maxWork = distances);
    }

    /** Caps the iterations of each GEM call; see {@link Status#NOT_CONVERGED}. The default is 200. */
    public TrackFinder maxIterations(int iterations) {
        require(iterations >= 1, "the cap on iterations must be at least 1");
        return with(rules -> rules.maxIterations = iterations);
    }

    /** Fits a given number of shapes instead of finding how many there are. Each must still win enough hits. */
    public TrackFinder components(int count) {
        return counted(count, false);
    }

    /** Fits plain mixtures of one shape and more, up to this many, and takes the one that BIC prefers. */
    public TrackFinder componentsByBic(int most) {
        return counted(most, true);
    }

    private TrackFinder counted(int count, boolean byBic) {
        require(count >= 1, "a mixture needs at least one component");
        return with(rules -> {
            rules.components = count;
            rules.byBic = byBic;
        });
    }

    /** Sets the paper's scale criterion: no track is wider than the event's diagonal over this. The default is 30. */
    public TrackFinder scaleCriterion(double scale) {
        require(scale > 0 && Double.isFinite(scale), "the scale criterion must be positive and finite");
        return with(rules -> rules.scale = scale);
    }

    /** Caps the shapes and the GEM calls of the paper's method. The defaults are 20 and 126. */
    public TrackFinder paperCaps(int shapes, int gemCalls) {
        require(shapes >= 1 && gemCalls >= 1, "the caps of the paper's method must be at least 1");
        return with(rules -> {
            rules.maxPaperTracks = shapes;
            rules.maxGemCalls = gemCalls;
        });
    }

    /** Chooses whether the paper's method removes degenerate and duplicate shapes. It does both by default. */
    public TrackFinder paperCleaning(boolean degenerate, boolean duplicates) {
        return with(rules -> {
            rules.removeDegenerate = degenerate;
            rules.removeDuplicates = duplicates;
        });
    }

    /**
     * Checks that the shapes and the resolution suit hits of so many axes.
     *
     * @throws IllegalArgumentException if they do not, saying why
     */
    public void requireDimension(int dimension) {
        for (Shape shape : rules.shapes) {
            require(shape.suits(dimension), "the shape " + shape.label() + " does not suit " + dimension + "D hits");
        }
        int values = rules.resolution.length;
        require(
                values <= 1 || values == dimension,
                "the resolution has " + values + " values, but the hits have " + dimension + " axes");
    }

    /** Returns the resolution on each of so many axes; none, if it is yet to be estimated. */
    public double[] resolutions(int dimension) {
        return rules.resolutions(rules.resolution.length == 0 ? 0 : dimension);
    }

    /** Returns the fewest hits that make a track; zero, if that is yet to be estimated. */
    public int fewestHits() {
        return rules.minHits;
    }

    /** Returns the fewest layers that a track must cross. */
    public int fewestLayers() {
        return rules.minLayers;
    }

    /**
     * Returns this finder with the resolution and the fewest hits, where they are not set, estimated from a sample of events. A finder without them estimates them anew from each event, which is slower and less certain.
     */
    public TrackFinder tunedTo(List<Hits> sample) {
        sample.forEach(this::requireSuited);
        return rules.isComplete() ? this : new TrackFinder(new Tuning(rules, sample).complete());
    }

    void requireSuited(Hits hits) {
        requireDimension(hits.dimension());
        require(
                hits.hasLayers() || !(rules.minLayers > 1 || rules.oneHitPerLayer),
                "rules for layers were given, but the hits have no layers");
    }

    /** Finds the tracks of one event. For many events, a {@link #workspace()} is faster. */
    public Result find(Hits hits) {
        return workspace().find(hits);
    }

    /** Returns the tracks as they stood after each of the search's first steps, in which it adds or replaces one. */
    public List<List<Track>> steps(Hits hits, int most) {
        Clusters clusters = rules.clustering.apply(hits);
        EventFit fit = Workspace.newFit(tunedTo(List.of(hits)).rules, hits.dimension(), hits.size() + 1);
        fit.event.steps.wanted = most;
        fit.run(clusters.barycentres());
        return fit.event.steps.kept.stream()
                .map(step -> step.stream()
                        .map(track -> new Track(track.expanded(clusters::hitsOf)))
                        .toList())
                .toList();
    }

    /** Returns a new workspace, in which one thread can fit any number of events. */
    public Workspace workspace() {
        return new Workspace(this, rules);
    }

    private TrackFinder with(Consumer<Rules> change) {
        Rules copy = rules.copy();
        change.accept(copy);
        return new TrackFinder(copy);
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
