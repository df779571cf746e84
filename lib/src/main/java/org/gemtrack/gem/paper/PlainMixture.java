package org.gemtrack.gem.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Gem;
import org.gemtrack.shape.Curve;
import org.gemtrack.shape.Shape;

/** The paper's mixture: every hit has a weight in every shape, each shape has its own width, and nothing is noise. */
final class PlainMixture implements Gem.Mixture {
    static final Comparator<PlainMixture> BY_BIC = Comparator.comparingDouble(PlainMixture::bic);

    /** Stands in for a weight of zero, from which GEM could never return. */
    private static final double TRACE = 1e-5;

    /** The relative change that counts as none. Less costs iterations, and more stops GEM early. */
    private static final double TOLERANCE = 1e-4;

    /** In resolutions. Exact hits leave a sum of mere rounding, whose relative change never settles. */
    private static final double LEAST_PROXIMITY = 1e-3;

    /** In resolutions. Without a floor, the width of a shape through two hits would fall to zero. */
    private static final double LEAST_WIDTH = 0.5;

    /** The floor stays this many times below the scale criterion, so as not to blur what that tells apart. */
    private static final double BELOW_WIDEST = 10;

    final List<Component> components = new ArrayList<>();

    /** Each hit's squared distance to its nearest shape. */
    final double[] nearest;

    private final Event event;
    private final double diagonal, widest;
    private final double leastVariance;
    private boolean converged;
    private double logLikelihood;
    private double proximity;
    private double formerProximity;

    /** Starts without shapes, for a search that accepts none wider than this. */
    PlainMixture(Event event, double widest) {
        this.widest = widest;
        this.event = event;
        diagonal = event.diagonal();
        leastVariance = Math.pow(Math.min(LEAST_WIDTH, widest / BELOW_WIDEST), 2);
        nearest = new double[event.size];
    }

    boolean isEmpty() {
        return components.isEmpty();
    }

    /** Returns the hit that is farthest from its nearest shape. */
    int worstFitted() {
        int worst = 0;
        for (int hit = 1; hit < event.size; hit++) {
            worst = nearest[hit] > nearest[worst] ? hit : worst;
        }
        return worst;
    }

    /** Adds a shape that takes over the hits in a ball around one. */
    void addAround(Shape shape, int centre, double radiusSquared) {
        Component added = add(shape);
        var place = new double[event.dimension];
        event.copy(centre, place);
        for (int hit = 0; hit < event.size; hit++) {
            double share = event.distanceSquared(hit, place) < radiusSquared ? 1 - TRACE : TRACE;
            for (int c = 0; c < components.size(); c++) {
                components.get(c).weights[hit] *= 1 - share;
            }
            added.weights[hit] = share;
        }
    }

    /** Adds a shape in which every hit has unit weight. */
    Component add(Shape shape) {
        var component = new Component(shape, event);
        component.take(event.all, event.size);
        component.live = true;
        components.add(component);
        return component;
    }

    /** Returns a mixture of the same shapes and weights, yet to be fitted. */
    PlainMixture copy() {
        var copy = new PlainMixture(event, widest);
        for (Component component : components) {
            System.arraycopy(component.weights, 0, copy.add(component.shape).weights, 0, event.size);
        }
        return copy;
    }

    /** Runs GEM from the present weights. */
    void fit(int maxIterations) {
        proximity = Double.POSITIVE_INFINITY;
        converged = Gem.converge(this, maxIterations);
    }

    /** Tells whether GEM, and the fit of each shape, ended before its cap. */
    boolean converged() {
        return converged && components.stream().allMatch(component -> component.model.converged());
    }

    /** Returns the Bayesian information criterion, which is least for the best mixture. */
    double bic() {
        int parameters =
                components.stream().mapToInt(c -> c.model.parameters() + 2).sum() - 1;
        return components.isEmpty() ? Double.POSITIVE_INFINITY : parameters * Math.log(event.size) - 2 * logLikelihood;
    }

    @Override
    public void regress() {
        components.removeIf(component -> !component.fit());
    }

    /** Leaves the squared distances in each component's densities, for the next step. */
    @Override
    public void maximise() {
        for (Component component : components) {
            double sum = 0;
            for (int hit = 0; hit < event.size; hit++) {
                component.densities[hit] = component.model.distanceSquared(hit);
                sum += component.weights[hit] * component.densities[hit];
            }
            component.yield = component.totalWeight();
            component.variance = sum / component.yield;
        }
    }

    @Override
    public void expect() {
        formerProximity = proximity;
        proximity = 0;
        logLikelihood = 0;
        components.forEach(this::writeLogDensities);
        for (int hit = 0; hit < event.size && !components.isEmpty(); hit++) {
            logLikelihood += normalise(hit);
            proximity += Math.sqrt(nearest[hit]);
        }
    }

    /** Leaves them in the weights. A hit's squared distance is shared among the directions in which it can miss. */
    private void writeLogDensities(Component component) {
        int codimension = component.model.codimension();
        double variance = Math.max(leastVariance, component.variance / codimension);
        double volume = component.model.volume() * (component.model instanceof Curve ? diagonal : 1);
        double peak = Math.log(component.yield / event.size / volume) - codimension * Math.log(variance) / 2;
        for (int hit = 0; hit < event.size; hit++) {
            component.weights[hit] = peak - component.densities[hit] / (2 * variance);
        }
    }

    /** Turns a hit's log-densities into weights, and returns the logarithm of their sum. */
    private double normalise(int hit) {
        double greatest = Double.NEGATIVE_INFINITY, sum = 0;
        nearest[hit] = Double.POSITIVE_INFINITY;
        for (int c = 0; c < components.size(); c++) {
            greatest = Math.max(greatest, components.get(c).weights[hit]);
            nearest[hit] = Math.min(nearest[hit], components.get(c).densities[hit]);
        }
        for (int c = 0; c < components.size(); c++) {
            double[] weights = components.get(c).weights;
            weights[hit] = Math.exp(weights[hit] - greatest);
            sum += weights[hit];
        }
        for (int c = 0; c < components.size(); c++) {
            components.get(c).weights[hit] /= sum;
        }
        return greatest + Math.log(sum);
    }

    /** The paper's criterion: the sum of each hit's distance to its nearest shape no longer moves. */
    @Override
    public boolean isStable() {
        return Math.abs(proximity - formerProximity) <= TOLERANCE * (proximity + LEAST_PROXIMITY);
    }
}
