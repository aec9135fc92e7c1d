package io.sunder.diarise;

import io.sunder.diarise.Segment.View;
import io.sunder.spatial.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Where some segments came from: their signatures in each {@link View}, and how far those can be trusted. */
@SuppressWarnings("EnumOrdinal") // The views are listed in their order.
public final class Place {
    /** Segments go to the two halves in runs of this many, so that few neighbours are parted. */
    private static final int RUN = 2;

    private static final int SWEEPS = 30;
    private static final double LEAST_LIKENESS = 0.01;

    private final List<Signature> views = new ArrayList<>();

    /** Each view's likeness to itself, from two halves of the segments: the whole would count its own noise. */
    private final double[] selves = new double[View.values().length];

    private final double mass;

    /** Takes at least one segment. */
    Place(List<Segment> segments) {
        for (int view = 0; view < selves.length; view++) {
            Signature first = segments.get(0).views().get(view);
            Signature[] halves = {first.blank(), first.blank()};
            for (int i = 0; i < segments.size(); i++) {
                halves[(i + 1) / RUN % 2].add(segments.get(i).views().get(view));
            }
            selves[view] = Math.max(LEAST_LIKENESS, halves[0].evened().likeness(halves[1].evened()));
            halves[0].add(halves[1]);
            views.add(halves[0].evened());
        }
        mass = segments.stream().mapToDouble(one -> one.signature().mass()).sum();
    }

    /** Returns about the number of onsets that it was found from. */
    double mass() {
        return mass;
    }

    /** Returns the mean likeness of its own points, which echoes, noise and other talkers lower from 1. */
    double purity() {
        return selves[View.ECHOES.ordinal()];
    }

    /** Returns the cosine that the two signatures would have without their noise; chance may lift it past 1. */
    double cosine(Place other, View view) {
        int v = view.ordinal();
        return views.get(v).likeness(other.views.get(v)) / Math.sqrt(selves[v] * other.selves[v]);
    }

    /** Returns for each place the share of its signature that no sum of the others' explains. */
    static double[] novelties(List<Place> places) {
        double[][] cosines = new double[places.size()][places.size()];
        for (int k = 0; k < cosines.length; k++) {
            cosines[k][k] = 1;
            for (int l = 0; l < k; l++) {
                double cosine = places.get(k).cosine(places.get(l), View.ECHOES);
                cosines[k][l] = cosines[l][k] = Math.max(-1, Math.min(1, cosine));
            }
        }
        return IntStream.range(0, cosines.length)
                .mapToDouble(k -> unexplained(cosines, k))
                .toArray();
    }

    /** Non-negative least squares, by coordinate descent. */
    private static double unexplained(double[][] cosines, int own) {
        double[] shares = new double[cosines.length], left = cosines[own].clone();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int k = 0; k < shares.length; k++) {
                double change = k == own ? 0 : Math.max(-shares[k], left[k]);
                shares[k] += change;
                for (int l = 0; l < left.length; l++) {
                    left[l] -= change * cosines[k][l];
                }
            }
        }
        return Math.max(0, left[own]);
    }
}
