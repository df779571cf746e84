package org.gemtrack.gem.paper;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.gemtrack.gem.Assignment;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Ending;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.LayerRules;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.Search;
import org.gemtrack.gem.Steps;
import org.gemtrack.shape.Shape;

/** The paper's searches: GEM with a given number of shapes, and UFit, of which MFit is the case of one shape. */
public final class PaperSearch implements Search {
    private static final int RANDOM_STARTS = 8;
    private static final Comparator<PlainMixture> BY_BIC = Comparator.comparingDouble(PlainMixture::bic);

    private final Rules rules;
    private final Event event;
    private final List<Shape> shapes;
    private final Assignment assignment;
    private final Steps steps;
    private int gemCalls;
    private boolean capped;

    public PaperSearch(Rules rules, Event event, LayerRules layers, Steps steps) {
        this.steps = steps;
        this.rules = rules;
        this.event = event;
        shapes = rules.published ? rules.shapes.stream().map(Shape::published).toList() : rules.shapes;
        assignment = new Assignment(event, layers);
    }

    @Override
    public int gemCalls() {
        return gemCalls;
    }

    @Override
    public Ending run(List<Component> tracks) {
        var mfit = new MFit(rules, event);
        capped = false;
        PlainMixture mixture = rules.components > 0 ? counted(mfit) : ufit(mfit);
        gemCalls = mfit.gemCalls;
        boolean converged = mixture.converged() || mixture.components.isEmpty();
        if (rules.components == 0) {
            Cleaning.clean(mixture, rules);
        }
        for (Component component : mixture.components) {
            for (int hit = 0; hit < event.size; hit++) {
                // A hit whose shape was removed goes to the next most likely, or else the nearest.
                component.densities[hit] = component.weights[hit] + 1e-9 / (1 + component.densities[hit]);
            }
        }
        assignment.assign(mixture.components, 0, false, tracks);
        return capped ? Ending.TRACK_LIMIT : converged ? Ending.OK : Ending.NOT_CONVERGED;
    }

    /** Tries [L], [C], [LL], [LC] and so on, and takes the best of the first size at which any mixture is scaled. */
    private PlainMixture ufit(MFit mfit) {
        List<PlainMixture> level = List.of(mfit.empty());
        for (int size = 1; size <= Math.min(rules.maxTracks, rules.maxPaperTracks); size++) {
            if (size > 1 && mfit.gemCalls + level.size() * shapes.size() > rules.maxGemCalls) {
                break;
            }
            var next = new ArrayList<PlainMixture>();
            for (PlainMixture parent : level) {
                shapes.forEach(shape -> next.add(mfit.grow(parent, shape)));
            }
            level = next;
            steps.record(Collections.min(level, BY_BIC).components);
            Optional<PlainMixture> best = level.stream().filter(mfit::isScaled).min(BY_BIC);
            if (best.isPresent() || level.stream().allMatch(mixture -> mixture.components.isEmpty())) {
                return best.orElse(level.get(0));
            }
        }
        capped = true;
        return Collections.min(level, BY_BIC);
    }

    /** Returns the best mixture of the size asked for, or of any size up to it if BIC is to choose. */
    private PlainMixture counted(MFit mfit) {
        var candidates = new ArrayList<PlainMixture>();
        var random = new SplittableRandom(0);
        PlainMixture grown = mfit.empty();
        for (int size = 1; size <= Math.min(rules.components, event.size); size++) {
            PlainMixture parent = grown;
            grown = Collections.min(
                    shapes.stream().map(shape -> mfit.grow(parent, shape)).toList(), BY_BIC);
            steps.record(grown.components);
            if (rules.byBic || size == Math.min(rules.components, event.size)) {
                candidates.add(grown);
                // GEM finds only a local maximum, so it also starts from the paper's random weights.
                for (int start = 0; size > 1 && start < RANDOM_STARTS; start++) {
                    candidates.add(fromRandomWeights(mfit, size, random));
                }
            }
        }
        return Collections.min(candidates, BY_BIC);
    }

    private PlainMixture fromRandomWeights(MFit mfit, int size, SplittableRandom random) {
        PlainMixture mixture = mfit.empty();
        for (int c = 0; c < size; c++) {
            double[] weights = mixture.add(shapes.get(random.nextInt(shapes.size()))).weights;
            for (int hit = 0; hit < event.size; hit++) {
                weights[hit] = Math.pow(random.nextDouble(), 8);
            }
        }
        mfit.fit(mixture);
        return mixture;
    }
}
