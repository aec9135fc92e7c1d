package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

/**
 * Calls each vector loop on a few rows until Java compiles it. Met first on real data, a loop runs 200 times slower for
 * thousands of turns, makes Java compile the Vector API's own slow path, and is then compiled twice. This pays only with
 * the launcher's flags, which compile these loops after a few calls and make the caller wait.
 */
final class WarmUp extends Thread {
    private static final int CALLS = 40;

    private final Kernel kernel;
    private final float[] re = new float[16 * LANES];
    private final float[] im = new float[16 * LANES];
    private final float[] table = new float[4 * LANES * LANES];

    private WarmUp(Kernel kernel) {
        super("sunder-warm-up");
        this.kernel = kernel;
    }

    /** Warms the kernel on two threads, so that two compilers work at once. */
    static void of(Kernel kernel) {
        WarmUp other = new WarmUp(kernel);
        other.start();
        new WarmUp(kernel).forward();
        try {
            other.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Warms the network's loops, which only some jobs need. */
    static void of(Products products) {
        int[] rows = {0, 4 * LANES, 8 * LANES, 12 * LANES};
        float[] in = new float[20 * LANES], out = new float[20 * LANES];
        for (int call = 0; call < CALLS; call++) {
            // Every tile must meet every store before it is compiled, or it is compiled again.
            Product shape = new Product(rows, rows, Product.TILE, (1 + call % 2) * LANES);
            for (Products.Store store : Products.Store.values()) {
                products.multiply(shape, in, in, in, 0, store, out, 0);
            }
            products.addRows(in, rows, out, rows);
        }
    }

    private void forward() {
        for (int call = 0; call < CALLS; call++) {
            for (int radix = 2; radix <= 4; radix++) {
                kernel.split(radix, re, im, 0, 2 * LANES, 2, table, 0);
            }
            kernel.mixLanes(table, re, 0, im, 0, 2 * LANES, re, 8 * LANES, im, 8 * LANES);
            kernel.rotate(re, im, table, table, 1, 0, 4 * LANES);
            kernel.weigh(re, 0, table, 0, 4, im, 0);
        }
    }

    @Override
    public void run() {
        Complexes some = new Complexes(re, im);
        Shrinkage shrinkage = new Shrinkage(4, 0);
        float[][] groups = {table};
        for (int call = 0; call < CALLS; call++) {
            for (int radix = 2; radix <= 4; radix++) {
                kernel.merge(radix, re, im, 0, 2 * LANES, 2, table, 0);
            }
            kernel.addProduct(some, 1, some, call % 2 == 0, some, 0, 4 * LANES);
            kernel.addWeighed(re, 0, table, 0, 4, im, 0);
            kernel.garrote(shrinkage, some, some, groups, groups, 0);
        }
    }
}
