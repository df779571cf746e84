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
import org.gemtrack.gem.LayerRules;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.Steps;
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
    private final LayerRules layers;
    private final Steps steps;

    public PaperSearch(Rules rules, Event event, LayerRules layers, Steps steps) {
        this.steps = steps;
        this.layers = layers;
        this.rules = rules;
        this.event = event;
        shapes = rules.published ? rules.shapes.stream().map(Shape::published).toList() : rules.shapes;
        assignment = new Assignment(event, layers);
    }

    @Override
    public Outcome run(List<Component> tracks) {
        var budget = new Budget(rules);
        PlainMixture mixture = fit(budget);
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
        Significance.rate(rules, event, layers, tracks);
        return new Outcome(budget.gemCalls, converged, budget.exhausted);
    }

    private PlainMixture fit(Budget budget) {
        var mfit = new MFit(rules, event, budget, steps);
        if (rules.components > 0) {
            return counted(mfit, budget);
        }
        return shapes.size() == 1 ? mfit.fit(shapes.get(0)) : new UFit(mfit, budget, steps).fit(shapes);
    }

    /** Returns the best mixture of the size asked for, or of any size up to it if BIC is to choose. */
    private PlainMixture counted(MFit mfit, Budget budget) {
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
                    PlainMixture mixture = mfit.empty();
                    addRandomly(mixture, size, random);
                    budget.runGem(mixture);
                    candidates.add(mixture);
                }
            }
        }
        return Collections.min(candidates, BY_BIC);
    }

    private void addRandomly(PlainMixture mixture, int size, SplittableRandom random) {
        for (int c = 0; c < size; c++) {
            double[] weights = mixture.add(shapes.get(random.nextInt(shapes.size()))).weights;
            for (int hit = 0; hit < event.size; hit++) {
                weights[hit] = Math.pow(random.nextDouble(), UNEVENNESS);
            }
        }
    }
}
