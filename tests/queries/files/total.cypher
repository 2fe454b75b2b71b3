UNWIND $numbers AS n RETURN sum(n)
