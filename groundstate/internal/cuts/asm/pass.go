package main

import (
	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pass takes a cut's literals four at a time, so it reads up to three beyond the last cut.
func pass() {
	const chunk = 4
	masks := GLOBL("masks", attr.RODATA|attr.NOPTR) // the four words from place k on have their last k set
	for i := range 2 * chunk {
		DATA(4*i, I32(-(i / chunk)))
	}
	TEXT("passAVX2", attr.NOSPLIT, "func(length, multipliers, literals *int32, heads *byte, start, count int, shares *int32, least int32)")
	length, multipliers, literals, heads := param("length"), param("multipliers"), param("literals"), param("heads")
	start, shares := GP64(), param("shares")
	Load(Param("start"), start)
	last := AllocLocal(8)
	count := param("count")
	LEAQ(Mem{Base: multipliers, Index: count, Scale: 4}, count)
	MOVQ(count, last)
	top, bottom := constant(2*half).AsX(), zero().AsX()
	table, end, at := GP64(), GP64(), GP64()
	LEAQ(masks, table)

	Label("cut")
	MOVL(Mem{Base: heads}, end.As32())
	least := GP32()
	Load(Param("least"), least)
	CMPL(Mem{Base: multipliers}, least)
	JL(LabelRef("next"))
	sum, free := XMM(), XMM()
	VPXOR(sum, sum, sum)
	VPXOR(free, free, free)
	gather := func(offset int) reg.VecVirtual {
		v := XMM()
		for i := range chunk {
			literal := GP64()
			MOVL(Mem{Base: literals, Index: at, Scale: 4, Disp: 4 * (i + offset)}, literal.As32())
			if place := (Mem{Base: length, Index: literal, Scale: 4}); i == 0 {
				VMOVD(place, v)
			} else {
				VPINSRD(U8(i), place, v, v)
			}
		}
		return v
	}
	add := func(v reg.VecVirtual) {
		clipped := XMM()
		VPMINSD(top, v, clipped)
		VPMAXSD(bottom, clipped, clipped)
		VPCMPEQD(clipped, v, v)
		VPSUBD(v, free, free)
		VPADDD(clipped, sum, sum)
	}
	LEAQ(Mem{Base: start, Disp: chunk}, at)
	CMPQ(at, end)
	JAE(LabelRef("tail"))
	Label("gather")
	add(gather(-chunk))
	ADDQ(U8(chunk), at)
	CMPQ(at, end)
	JB(LabelRef("gather"))
	Label("tail")
	v := gather(-chunk)
	SUBQ(end, at)
	VPOR(Mem{Base: table, Index: at, Scale: 4}, v, v) // a length of −1 counts for nothing
	add(v)

	VPHADDD(free, sum, sum)
	VPHADDD(sum, sum, sum)
	both, step, factor := GP64(), GP64(), GP64()
	VMOVQ(sum, both)
	MOVBLZX(Mem{Base: heads, Disp: headNeed}, factor.As32())
	MOVL(factor.As32(), step.As32())
	SHLL(U8(21), step.As32())
	SUBL(both.As32(), step.As32())
	MOVLQSX(step.As32(), step)
	SHRQ(U8(32), both)
	ADDL(factor.As32(), both.As32())
	ANDL(U32(2047), both.As32())
	MOVWLZX(Mem{Base: heads, Disp: headPace}, factor.As32())
	IMULL(Mem{Base: shares, Index: both, Scale: 4}, factor.As32())
	IMULQ(factor, step)
	SARQ(U8(24), step)
	MOVL(Mem{Base: multipliers}, factor.As32())
	NEGL(factor.As32())
	CMPL(step.As32(), factor.As32())
	CMOVLLT(factor.As32(), step.As32())
	TESTL(step.As32(), step.As32())
	JZ(LabelRef("next"))
	ADDL(step.As32(), Mem{Base: multipliers})

	scatter := func(offset int) {
		literal := GP64()
		MOVL(Mem{Base: literals, Index: start, Scale: 4, Disp: 4 * offset}, literal.As32())
		ADDL(step.As32(), Mem{Base: length, Index: literal, Scale: 4})
		XORL(U8(1), literal.As32())
		SUBL(step.As32(), Mem{Base: length, Index: literal, Scale: 4})
	}
	MOVL(end.As32(), both.As32())
	SUBL(start.As32(), both.As32())
	TESTB(U8(1), both.As8())
	JZ(LabelRef("scatter"))
	scatter(0)
	INCQ(start)
	CMPQ(start, end)
	JAE(LabelRef("next"))
	Label("scatter")
	scatter(0)
	scatter(1)
	ADDQ(U8(2), start)
	CMPQ(start, end)
	JB(LabelRef("scatter"))

	Label("next")
	MOVQ(end, start)
	ADDQ(U8(headBytes), heads)
	ADDQ(U8(4), multipliers)
	CMPQ(multipliers, last)
	JB(LabelRef("cut"))
	VZEROUPPER()
	RET()
}
