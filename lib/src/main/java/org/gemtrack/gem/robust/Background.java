package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;

/**
 * Estimates the background under a track: the density of noise hits, which {@link Significance} tests the track against.
 * Noise is seldom uniform, and hits line up far more often where it is dense. So the density is the largest of three:
 *
 * <ul>
 *   <li>the mean over the event;
 *   <li>that in the {@link Sidebands} of the track's road, which sees a shower or a wide beam spot;
 *   <li>that in the detector's plane, for a track that lies within one.
 * </ul>
 *
 * <p>A spot narrower than the sidebands is fitted separately, as a {@link NoiseSpot} on top of that density. Lengths are in
 * resolutions. Each estimate overwrites the last.
 */
final class Background {
    /** A hit's state: on no track, on a candidate that has not passed the test, or (from 1 up) on an accepted track. */
    static final int FREE = 0, ON_CANDIDATE = -1, ON_TRACK = 1;

    /**
     * Any event may have a couple of free hits, such as knock-on electrons, so only more are a sign of dense noise. Tuned:
     * {@code BackgroundTest} fails at 0.
     */
    private static final int USUAL_FREE_HITS = 2;

    /** The sidebands are filled from a ball around the track of twice its size, which reaches half a length past its ends. */
    private static final double SEARCH_WIDENING = 2;

    /** The width of a strip that holds as many noise hits as a Gaussian road of unit resolution weighs. */
    private static final double ROAD_WIDTH = Math.sqrt(2 * Math.PI);

    /** The noise hits in a unit volume under the track, apart from the spot. */
    double density;

    /** The volume over which the track spreads its hits: its Gaussian cross-section times its length. */
    double trackVolume;

    /** How many of the event's other hits count as noise. */
    int noiseHits;

    /** The free hits in the track's road, which may be the track's own, and their number. */
    final int[] freeInRoad;

    int freeInRoadCount;

    final NoiseSpot spot;

    private final Event event;
    private final Neighbours neighbours;
    private final Sidebands sidebands;

    /** By hit: whether it is on the track under test. */
    private final boolean[] isOwn;

    /** Where a curve's track starts and ends, as positions along it. */
    private double start, end;

    Background(Event event, Neighbours neighbours) {
        this.event = event;
        this.neighbours = neighbours;
        sidebands = new Sidebands(event);
        spot = new NoiseSpot(event);
        isOwn = new boolean[event.capacity];
        freeInRoad = new int[event.capacity];
    }

    /**
     * Estimates the background under a track.
     *
     * @param states each hit's state
     * @param free how many of the event's other hits are free
     * @param onCandidates how many of them are on other candidates
     */
    void estimate(Component track, int[] states, int free, int onCandidates) {
        trackVolume = track.model.volume() * (track.model instanceof Curve curve ? findEnds(track, curve) : 1);
        boolean mayBeSpot = spot.start(track);
        boolean hasLocalEstimate = countAsNoise(free, onCandidates) >= Sidebands.FEWEST_HITS;
        freeInRoadCount = 0;
        if (hasLocalEstimate) {
            markOwn(track, true);
            sortNearbyHits(track, states, mayBeSpot);
        }

        // A track that takes one hit in each layer leaves the rest of its clusters, which are neither noise nor signal.
        int restOfClusters = event.oneHitPerLayer ? Math.min(free, freeInRoadCount) : 0;
        freeInRoadCount = event.oneHitPerLayer ? 0 : freeInRoadCount;
        noiseHits = countAsNoise(free - restOfClusters, onCandidates);

        // A cloud has the covariance of its own hits, and differs from noise only by thinning out within their box.
        double noiseVolume = Math.max(event.noiseVolume(noiseHits), track.filled ? event.box() : 0);
        // Were the track false, its own hits would be noise too, so the density is never zero.
        double ownNoise = RobustMixture.OWN_NOISE_SHARE * track.size;
        // Only in layers are close particles so common that candidates get the benefit of the doubt in the mean.
        density = ((event.layered ? noiseHits : free + onCandidates) + ownNoise) / noiseVolume;

        if (mayBeSpot) {
            spot.fit(track, states, density);
        }
        if (hasLocalEstimate) {
            density = sidebands.density(track, trackVolume, density);
            density = Math.max(density, densityInPlane(track, states, ownNoise, noiseVolume));
            markOwn(track, false);
        }
    }

    /**
     * Returns how many of some hits count as noise. Candidates side by side are either close particles, or dense noise that
     * the search has cut into strips. Only noise leaves free hits between the strips, so the candidates' hits are phased in
     * as the free ones grow: up to 3 of them at three free hits, 8 at four, and 80 at ten.
     */
    static int countAsNoise(int free, int onCandidates) {
        return free + (int) Math.min(onCandidates, (long) free * Math.max(0, free - USUAL_FREE_HITS));
    }

    /** Sets the track's start and end, and returns its length. */
    private double findEnds(Component track, Curve curve) {
        double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
        for (int k = 0; k < track.size; k++) {
            double along = curve.position(track.hits[k]);
            low = along < low ? along : low;
            high = along > high ? along : high;
        }
        double length = TrackLength.of(high - low, track.size);
        start = (low + high - length) / 2;
        end = start + length;
        return length;
    }

    /** Deals the hits near a track that may be noise to its road or its sidebands, and to the fit of a spot. */
    private void sortNearbyHits(Component track, int[] states, boolean mayBeSpot) {
        sidebands.clear();
        int[] near = neighbours.around(track, SEARCH_WIDENING);
        double perGate = 1 / Road.gate(track.model);
        for (int k = 0; k < neighbours.count; k++) {
            int hit = near[k];
            if (!mayBeNoise(hit, states)) {
                continue;
            }
            if (mayBeSpot) {
                spot.addNeighbour(hit);
            }
            if (isBetweenEnds(track, hit)) {
                double squaredRoadRadii = track.model.distanceSquared(hit) * perGate;
                if (!(squaredRoadRadii < 1)) {
                    sidebands.add(squaredRoadRadii, states[hit] == FREE);
                } else if (states[hit] == FREE) {
                    freeInRoad[freeInRoadCount++] = hit;
                }
            }
        }
    }

    /**
     * Returns the density of noise in a plane across an axis that holds the whole track, or zero if there is none. A
     * detector's plane has no thickness, so all of its noise is at no distance from such a track along that axis.
     */
    private double densityInPlane(Component track, int[] states, double ownNoise, double noiseVolume) {
        double highest = 0;
        for (int axis = 0; axis < event.dimension; axis++) {
            double[] coordinates = event.axes[axis];
            if (!hasOneValue(track, coordinates)) {
                continue;
            }
            int inPlane = 0;
            for (int hit = 0; hit < event.size; hit++) {
                inPlane += coordinates[hit] == coordinates[track.hits[0]] && mayBeNoise(hit, states) ? 1 : 0;
            }
            boolean inOneLayer = event.layered && event.layers.count(track.hits, track.size) == 1;
            if (inOneLayer && track.model.codimension() == 1) {
                // The track is the layer itself, as a line is in two dimensions, so it is no denser than its
                // background.
                highest = Math.max(highest, track.size / trackVolume);
            } else if (inOneLayer || inPlane >= track.size) {
                // With fewer other hits than its own, the plane is more likely a row of pads that a particle ran along.
                double area = noiseVolume / event.noiseSide(axis, noiseHits);
                highest = Math.max(highest, (inPlane + ownNoise) / (area * ROAD_WIDTH));
            }
        }
        return highest;
    }

    private static boolean hasOneValue(Component track, double[] coordinates) {
        int k = 1;
        while (k < track.size && coordinates[track.hits[k]] == coordinates[track.hits[0]]) {
            k++;
        }
        return k == track.size;
    }

    private boolean mayBeNoise(int hit, int[] states) {
        return states[hit] < ON_TRACK && !isOwn[hit];
    }

    private boolean isBetweenEnds(Component track, int hit) {
        if (!(track.model instanceof Curve curve)) {
            return true;
        }
        double along = curve.position(hit);
        return along >= start && along <= end;
    }

    private void markOwn(Component track, boolean own) {
        for (int k = 0; k < track.size; k++) {
            isOwn[track.hits[k]] = own;
        }
    }
}
