package io.sunder.diarise;

import io.sunder.exec.Workers;
import java.util.List;

/** The products of the signatures of all pairs of segments that are apart in time, and their weights. */
@SuppressWarnings("ArrayRecordComponent")
record Affinities(float[][] products, float[][] pairs) {
    /** Signatures that are compared while they are in the cache. */
    private static final int TILE = 8;

    static Affinities of(List<Segment> segments, Workers workers) {
        int count = segments.size();
        float[][] products = new float[count][count], pairs = new float[count][count];
        workers.forEach((count + TILE - 1) / TILE, (tile, worker) -> {
            float[] row = new float[segments.get(0).signature().bins()];
            for (int j = tile * TILE; j < count; j++) {
                Segment later = segments.get(j);
                for (int i = tile * TILE; i < Math.min(j, (tile + 1) * TILE); i++) {
                    Segment earlier = segments.get(i);
                    if (earlier.isApartFrom(later)) {
                        products[i][j] = products[j][i] = earlier.signature().product(later.signature(), row);
                        pairs[i][j] = pairs[j][i] = earlier.signature().pairs(later.signature(), row);
                    }
                }
            }
        });
        return new Affinities(products, pairs);
    }

    int count() {
        return products.length;
    }
}
