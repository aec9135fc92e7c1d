package io.sunder.linalg;

import java.util.Arrays;

/** The best one-to-one pairing of rows and columns, by the Hungarian method in O(n^3). */
public final class Assignment {
    private Assignment() {}

    /** Returns the column of each row that maximises the sum of {@code gains}, a finite square [row][column]. */
    public static int[] best(double[][] gains) {
        int size = gains.length;
        double[] rowPrice = new double[size];
        // Column `size` is where each new row waits until a path of exchanges makes room for it.
        double[] columnPrice = new double[size + 1];
        int[] owner = new int[size + 1];
        int[] previous = new int[size];
        Arrays.fill(owner, -1);
        for (int row = 0; row < size; row++) {
            double[] slack = new double[size];
            Arrays.fill(slack, Double.POSITIVE_INFINITY);
            boolean[] visited = new boolean[size + 1];
            int column = size;
            owner[column] = row;
            while (owner[column] >= 0) {
                visited[column] = true;
                int holder = owner[column];
                int next = -1;
                for (int c = 0; c < size; c++) {
                    double cost = -gains[holder][c] - rowPrice[holder] - columnPrice[c];
                    if (!visited[c] && cost < slack[c]) {
                        slack[c] = cost;
                        previous[c] = column;
                    }
                    if (!visited[c] && (next < 0 || slack[c] < slack[next])) {
                        next = c;
                    }
                }
                double step = slack[next];
                for (int c = 0; c <= size; c++) {
                    if (visited[c]) {
                        rowPrice[owner[c]] += step;
                        columnPrice[c] -= step;
                    } else {
                        slack[c] -= step;
                    }
                }
                column = next;
            }
            for (; column != size; column = previous[column]) {
                owner[column] = owner[previous[column]];
            }
        }
        int[] columns = new int[size];
        for (int c = 0; c < size; c++) {
            columns[owner[c]] = c;
        }
        return columns;
    }
}
