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

    private Summary() {}

    /**
     * Shards may write at once. Each looks again after writing and stops only when nothing has changed, so whichever
     * writes last has seen every receipt.
     */
    static void write(Storage storage, Ledger ledger, List<ManifestRow> rows, Shard shard) throws IOException {
        String written = "";
        for (String table = table(ledger, rows, shard); !table.equals(written); table = table(ledger, rows, shard)) {
            storage.write(ledger.draft(shard), table.getBytes(StandardCharsets.UTF_8));
            storage.rename(ledger.draft(shard), ledger.location(FILE));
            written = table;
            if (shard.count() == 1) {
                return;
            }
        }
    }

    private static String table(Ledger ledger, List<ManifestRow> rows, Shard shard) throws IOException {
        if (shard.count() > 1) {
            ledger.survey();
        }
        Map<ManifestRow, Receipt> receipts =
                Requests.each(rows, row -> shard.owns(row.id()) ? ledger.receipt(row.id()) : ledger.stored(row.id()));
        StringBuilder table = new StringBuilder(HEADER);
        for (ManifestRow row : rows) {
            Receipt stored = receipts.getOrDefault(row, Receipt.NONE);
            Receipt receipt = stored.call().equals(row.call()) ? stored : Receipt.NONE;
            table.append(cell(row.id())).append(',').append(cell(receipt.status()));
            for (String name : Receipt.FIGURES) {
                Double figure = receipt.figures().get(name);
                table.append(',')
                        .append(figure == null ? "" : BigDecimal.valueOf(figure).toPlainString());
            }
            table.append(',').append(cell(receipt.message())).append('\n');
        }
        return table.toString();
    }

    /** Returns text as a cell that spreadsheets show and do not evaluate. */
    static String cell(String text) {
        String inert = FORMULA.matcher(text.replaceAll("\\p{Cntrl}", " ")).replaceAll("$1'");
        return inert.matches("[^,;\"]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
    }
}
