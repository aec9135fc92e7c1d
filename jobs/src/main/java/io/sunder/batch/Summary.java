package io.sunder.batch;

import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.Storage;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The table of all the manifest's rows, made from their receipts. */
final class Summary {
    static final String FILE = "summary.csv";
    static final String HEADER = "id,status," + String.join(",", Receipt.FIGURES) + ",message\n";

    /** Where a cell could start with a formula's sign. In many locales spreadsheets split at semicolons. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[-=+@＝＋－＠])");

    /** What else is made from all rows that are done, and must be as fresh as the table. */
    @FunctionalInterface
    interface Companion {
        void write(List<ManifestRow> done) throws IOException;
    }

    private Summary() {}

    /**
     * Shards may write at once. Each looks again after writing and stops only when nothing has changed, so whichever
     * writes last has seen every receipt.
     */
    static void write(Storage storage, Ledger ledger, List<ManifestRow> rows, Shard shard, Companion companion)
            throws IOException {
        String written = "";
        do {
            Map<ManifestRow, Receipt> receipts = receipts(ledger, rows, shard);
            String table = table(receipts);
            if (table.equals(written)) {
                return;
            }
            storage.write(ledger.draft(shard), table.getBytes(StandardCharsets.UTF_8));
            storage.rename(ledger.draft(shard), ledger.location(FILE));
            receipts.values().removeIf(receipt -> !receipt.status().equals(Receipt.DONE));
            companion.write(List.copyOf(receipts.keySet()));
            written = table;
        } while (shard.count() > 1);
    }

    /** Returns the receipts that are for the rows as they are now, without their long lists of files. */
    private static Map<ManifestRow, Receipt> receipts(Ledger ledger, List<ManifestRow> rows, Shard shard)
            throws IOException {
        if (shard.count() > 1) {
            ledger.survey();
        }
        return Requests.each(rows, row -> {
            Receipt stored = shard.owns(row.id()) ? ledger.receipt(row.id()) : ledger.stored(row.id());
            return stored.call().equals(row.call())
                    ? new Receipt(stored.status(), "", "", Map.of(), stored.figures(), stored.message())
                    : Receipt.NONE;
        });
    }

    private static String table(Map<ManifestRow, Receipt> receipts) {
        StringBuilder table = new StringBuilder(HEADER);
        receipts.forEach((row, receipt) -> {
            table.append(cell(row.id())).append(',').append(cell(receipt.status()));
            for (String name : Receipt.FIGURES) {
                Double figure = receipt.figures().get(name);
                table.append(',')
                        .append(figure == null ? "" : BigDecimal.valueOf(figure).toPlainString());
            }
            table.append(',').append(cell(receipt.message())).append('\n');
        });
        return table.toString();
    }

    /** Returns text as a cell that spreadsheets show and do not evaluate. */
    static String cell(String text) {
        String inert = FORMULA.matcher(text.replaceAll("\\p{Cntrl}", " ")).replaceAll("$1'");
        return inert.matches("[^,;\"]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
    }
}
