package org.gemtrack.gem.paper;

import java.util.ArrayList;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Gem;
import org.gemtrack.shape.Curve;
import org.gemtrack.shape.Shape;

/** The paper's mixture: every hit has a weight in every shape, each shape has its own width, and nothing is noise. */
final class PlainMixture implements Gem.Mixture {
    /** Stands in for a weight of zero, from which GEM could never return. */
    static final double TRACE = 1e-5;

    private static final double TOLERANCE = 1e-4;

    final List<Component> components = new ArrayList<>();

    /** Each hit's squared distance to its nearest shape. */
    final double[] nearest;

    private final Event event;
    private final double diagonal;
    private final double leastVariance;
    private boolean converged;
    private double logLikelihood;
    private double proximity;
    private double formerProximity;

    /** Starts an empty mixture, whose widths will not fall below the one given. */
    PlainMixture(Event event, double leastWidth) {
        this.event = event;
        diagonal = event.diagonal();
        leastVariance = leastWidth * leastWidth;
        nearest = new double[event.size];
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
        var copy = new PlainMixture(event, Math.sqrt(leastVariance));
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
        for (int c = components.size() - 1; c >= 0; c--) {
            if (!components.get(c).fit()) {
                components.remove(c);
            }
        }
    }

    /** Leaves the squared distances in each component's densities, for the next step. */
    @Override
    public void maximise() {
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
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
        for (int c = 0; c < components.size(); c++) {
            writeLogDensities(components.get(c));
        }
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
        return Math.abs(proximity - formerProximity) <= TOLERANCE * (proximity + 1e-3);
    }
}
