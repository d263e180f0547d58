# A C program that calls a GTFL library, which calls C in turn. pkg-config must be able to find gtfl.pc.
GTFLC ?= gtflc
CPPFLAGS += $(shell pkg-config --cflags gtfl)
LDLIBS += $(shell pkg-config --libs gtfl)

collatz: main.o collatz.o

main.o: collatz.h

%.o: %.gtfl
	$(GTFLC) -c -no-main -MD -MP $< -o $@

%.h: %.gtfl
	$(GTFLC) -emit-header $< -o $@

clean:
	$(RM) collatz collatz.h *.o *.d

.PHONY: clean
-include *.d
