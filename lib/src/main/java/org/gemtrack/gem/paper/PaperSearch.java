package org.gemtrack.gem.paper;

import static org.gemtrack.gem.paper.PlainMixture.BY_BIC;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.gemtrack.gem.Assignment;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.ComponentSearch;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.robust.Significance;
import org.gemtrack.shape.Shape;

/** The paper's method: GEM for a given number of shapes, or else MFit for one kind and UFit for several. */
public final class PaperSearch implements ComponentSearch {
    /** Each start costs a call of GEM, and is one more chance to escape a local maximum. */
    private static final int RANDOM_STARTS = 8;

    /** Random weights are raised to this power: even ones would start every shape at nearly the same fit. */
    private static final int UNEVENNESS = 8;

    /** A hit whose shape was removed goes to the next likeliest, or to the nearest if all weights are below this. */
    private static final double TIE_BREAK = 1e-9;

    private final Rules rules;
    private final Event event;
    private final List<Shape> shapes;
    private final Assignment assignment;

    public PaperSearch(Rules rules, Event event) {
        this.rules = rules;
        this.event = event;
        assignment = new Assignment(event);
        shapes = rules.published ? rules.shapes.stream().map(Shape::published).toList() : rules.shapes;
    }

    @Override
    public SearchStatus run(List<Component> tracks) {
        var mfit = new MFit(rules, event);
        PlainMixture mixture = fit(mfit);
        boolean converged = mixture.converged() || mixture.isEmpty();
        if (rules.components == 0) {
            Cleaning.clean(mixture, rules);
        }
        for (Component component : mixture.components) {
            for (int hit = 0; hit < event.size; hit++) {
                component.densities[hit] = component.weights[hit] + TIE_BREAK / (1 + component.densities[hit]);
            }
        }
        assignment.assign(mixture.components, 0, false, tracks);
        Significance.rate(rules, event, tracks);
        return new SearchStatus(mfit.gemCalls, converged, mfit.capped);
    }

    private PlainMixture fit(MFit mfit) {
        if (rules.components > 0) {
            return counted(mfit);
        }
        return shapes.size() == 1 ? mfit.fit(shapes.get(0)) : new UFit(mfit, event).fit(shapes);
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
            event.steps.record(grown.components);
            if (rules.byBic || size == Math.min(rules.components, event.size)) {
                candidates.add(grown);
                // GEM finds only a local maximum, so it also starts from the paper's random weights.
                for (int start = 0; size > 1 && start < RANDOM_STARTS; start++) {
                    candidates.add(mfit.runGem(addRandomly(mfit.empty(), size, random)));
                }
            }
        }
        return Collections.min(candidates, BY_BIC);
    }

    private PlainMixture addRandomly(PlainMixture mixture, int size, SplittableRandom random) {
        for (int c = 0; c < size; c++) {
            double[] weights = mixture.add(shapes.get(random.nextInt(shapes.size()))).weights;
            for (int hit = 0; hit < event.size; hit++) {
                weights[hit] = Math.pow(random.nextDouble(), UNEVENNESS);
            }
        }
        return mixture;
    }
}
