// The twin of ledger.gtfl. Its stages update the payments in place.
#include "toolkit.h"

typedef enum { SETTLED, PENDING, REFUNDED } Status;
typedef struct {
    Text name;
    const Text *region;
    long limit;
} Account;
typedef struct {
    long id;
    const Text *account, *category, *currency;
    long day, cents, fee;
    Status status;
} Payment;
typedef struct {
    Text name;
    const Text *region;
    long count, total, largest, over;
} Summary;
typedef struct {
    long month;
    Text category;
    long total;
} Month;
typedef struct {
    Account *accounts;
    long count;
    HashIndex by_name;
} Directory;
typedef struct {
    long booked, rejected, repeats, median, report;
} Year;
typedef VECTOR(Payment) Payments;
typedef VECTOR(Summary) Summaries;
typedef VECTOR(Month) Months;
typedef struct {
    Text name;
    VECTOR(Payment *) members;
} Group;

static const Text regions[] = {{"north", 5}, {"south", 5}, {"east", 4}, {"west", 4}, {"overseas", 8}};
static const Text categories[] = {{"food", 4},  {"rent", 4},  {"travel", 6}, {"tools", 5},
                                  {"wages", 5}, {"power", 5}, {"books", 5},  {"repairs", 7}};
static const Text currencies[] = {{"EUR", 3}, {"EUR", 3}, {"EUR", 3}, {"USD", 3},
                                  {"USD", 3}, {"GBP", 3}, {"CHF", 3}, {"XXX", 3}};
static const struct {
    Text currency;
    long rate;
} rates[] = {{{"EUR", 3}, 1000}, {{"USD", 3}, 920}, {{"GBP", 3}, 1170}, {{"CHF", 3}, 1040}};

DEFINE_SORT(sort_by_day, Payment *, a->day < b->day)
DEFINE_SORT(sort_by_total, Summary, a.total > b.total)
DEFINE_SORT(sort_months, Month, a.month != b.month ? a.month < b.month : text_compare(a.category, b.category) < 0)
DEFINE_SORT(sort_costs, long, a < b)

static long account_number(Directory *directory, Text name) {
    long number;
    INDEX_FIND(directory->by_name, text_hash(name), true, number, text_equal(directory->accounts[number].name, name));
    return number;
}

static Directory make_directory(long *random, long count) {
    Directory directory = {NEW(Account, count), count, {0}};
    for (long i = 0; i < count; i++) {
        Buffer name = {0};
        buffer_add(&name, TEXT("account-"));
        buffer_add_number(&name, i);
        const Text *region = &regions[random_below(random, 5)];
        directory.accounts[i] = (Account){buffer_text(name), region, 20000 + random_below(random, 200000)};
        account_number(&directory, buffer_text(name));
    }
    return directory;
}

static Payment make_payment(long *random, const Directory *directory, long id) {
    Payment payment = {.id = id};
    payment.account = &directory->accounts[random_below(random, directory->count)].name;
    payment.category = &categories[random_below(random, 8)];
    payment.day = random_below(random, 360);
    payment.cents = random_below(random, 50000) - 200;
    payment.currency = &currencies[random_below(random, 8)];
    long roll = random_below(random, 10);
    payment.status = roll == 0 ? PENDING : roll == 1 ? REFUNDED : SETTLED;
    return payment;
}

static bool convert(Payment *payment) {
    for (int i = 0; i < 4 && payment->cents > 0; i++)
        if (text_equal(rates[i].currency, *payment->currency)) {
            payment->cents = payment->cents * rates[i].rate / 1000;
            payment->currency = &currencies[0];
            return true;
        }
    return false;
}

static void add_fee(Payment *payment) {
    if (payment->status == REFUNDED)
        payment->cents = -payment->cents;
    else if (text_equal(*payment->category, TEXT("travel")))
        payment->fee = 150 + payment->cents / 50;
    else if (payment->cents > 30000)
        payment->fee = payment->cents / 100;
}

static long cost(const Payment *payment) {
    return payment->cents + payment->fee;
}

static Summary summarise(const Account *account, Group group) {
    Summary summary = {account->name, account->region, group.members.size, 0, 0, 0};
    sort_by_day(group.members.items, group.members.size);
    for (long i = 0, balance = 0, quarter = 0; i < group.members.size; i++) {
        const Payment *payment = group.members.items[i];
        summary.total += cost(payment);
        if (payment->cents > summary.largest)
            summary.largest = payment->cents;
        if (payment->day / 90 != quarter) {
            quarter = payment->day / 90;
            balance = 0;
        }
        balance += cost(payment);
        summary.over += balance > account->limit;
    }
    return summary;
}

static Summaries account_summaries(Directory *directory, Payments payments) {
    VECTOR(Group) groups = {0};
    HashIndex index = {0};
    RESERVE(groups, 8);
    for (long i = 0, number; i < payments.size; i++) {
        Text name = *payments.items[i].account;
        INDEX_FIND(index, text_hash(name), true, number, text_equal(groups.items[number].name, name));
        if (number == groups.size)
            PUSH(groups, (Group){.name = name});
        PUSH(groups.items[number].members, &payments.items[i]);
    }
    Summaries summaries = {0};
    for (long i = 0; i < groups.size; i++)
        PUSH(summaries,
             summarise(&directory->accounts[account_number(directory, groups.items[i].name)], groups.items[i]));
    sort_by_total(summaries.items, summaries.size);
    return summaries;
}

static Months monthly_totals(Payments payments) {
    Months months = {0};
    HashIndex index = {0};
    RESERVE(months, 8);
    for (long i = 0, number; i < payments.size; i++) {
        Month key = {payments.items[i].day / 30, *payments.items[i].category, 0};
        INDEX_FIND(index, text_hash(key.category) + key.month, true, number,
                   months.items[number].month == key.month && text_equal(months.items[number].category, key.category));
        if (number == months.size)
            PUSH(months, key);
        months.items[number].total += cost(&payments.items[i]);
    }
    sort_months(months.items, months.size);
    return months;
}

static long count_repeats(Payments payments) {
    VECTOR(const Payment *) seen = {0};
    HashIndex index = {0};
    RESERVE(seen, 8);
    for (long i = 0, number; i < payments.size; i++) {
        const Payment *payment = &payments.items[i];
        INDEX_FIND(index, text_hash(*payment->account) + payment->day, true, number,
                   seen.items[number]->day == payment->day &&
                       text_equal(*seen.items[number]->account, *payment->account));
        if (number == seen.size)
            PUSH(seen, payment);
    }
    return payments.size - seen.size;
}

static long median_cost(Payments payments) {
    VECTOR(long) costs = {0};
    for (long i = 0; i < payments.size; i++)
        if (text_equal(*payments.items[i].category, TEXT("tools")))
            PUSH(costs, cost(&payments.items[i]));
    sort_costs(costs.items, costs.size);
    return costs.size ? costs.items[costs.size / 2] : 0;
}

static void add_count(Buffer *out, const char *before, long count) {
    buffer_add(out, text_of(before));
    buffer_add_number(out, count);
}

static void add_money(Buffer *out, const char *before, long cents) {
    buffer_add(out, text_of(before));
    add_count(out, cents < 0 ? "-" : "", labs(cents) / 100);
    add_count(out, labs(cents) % 100 < 10 ? ".0" : ".", labs(cents) % 100);
}

static void report_regions(Buffer *out, Summaries summaries) {
    Summaries totals = {0};
    for (long i = 0; i < summaries.size; i++) {
        long place = 0;
        while (place < totals.size && totals.items[place].region != summaries.items[i].region)
            place++;
        if (place == totals.size)
            PUSH(totals, (Summary){.region = summaries.items[i].region});
        totals.items[place].count++;
        totals.items[place].total += summaries.items[i].total;
    }
    for (long i = 0; i < totals.size; i++) {
        buffer_add(out, *totals.items[i].region);
        add_count(out, ": ", totals.items[i].count);
        add_money(out, " accounts, ", totals.items[i].total);
    }
}

static Text write_report(Summaries summaries, Months months) {
    Buffer out = {0};
    for (long i = 0; i < summaries.size; i++) {
        const Summary *summary = &summaries.items[i];
        buffer_add(&out, summary->name);
        add_count(&out, ": ", summary->count);
        add_money(&out, " payments, ", summary->total);
        add_money(&out, ", at most ", summary->largest);
        add_count(&out, ", ", summary->over);
        buffer_add(&out, TEXT(" over"));
    }
    report_regions(&out, summaries);
    for (long i = 0; i < months.size; i++) {
        buffer_add_number(&out, months.items[i].month + 1);
        PUSH(out, '/');
        buffer_add(&out, months.items[i].category);
        add_money(&out, ": ", months.items[i].total);
    }
    return buffer_text(out);
}

static Year close_year(long *random, Directory *directory, long size) {
    Payments booked = {NEW(Payment, size), 0, size};
    for (long i = 0; i < size; i++)
        booked.items[i] = make_payment(random, directory, i + 1);
    long rejected = 0;
    for (long i = 0; i < size; i++) {
        Payment payment = booked.items[i];
        if (payment.status == PENDING)
            continue;
        if (convert(&payment)) {
            add_fee(&payment);
            booked.items[booked.size++] = payment;
        } else {
            rejected = checksum_add(rejected, payment.id);
        }
    }
    Text report = write_report(account_summaries(directory, booked), monthly_totals(booked));
    return (Year){booked.size, rejected, count_repeats(booked), median_cost(booked), checksum_add_text(0, report)};
}

int main(void) {
    long size = read_size(), random = 2024;
    Directory directory = make_directory(&random, size / 40 + 1);
    Year all = {0};
    for (int i = 0; i < 10; i++) {
        Year year = close_year(&random, &directory, size);
        all = (Year){all.booked + year.booked, checksum_add(all.rejected, year.rejected),
                     checksum_add(all.repeats, year.repeats), checksum_add(all.median, year.median),
                     checksum_add(all.report, year.report)};
    }
    printf("booked %ld\nrejected %ld\nrepeats %ld\nmedian %ld\nreport %ld\n", all.booked, all.rejected, all.repeats,
           all.median, all.report);
    return 0;
}
