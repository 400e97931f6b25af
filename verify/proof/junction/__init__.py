"""The junction lemma: how far one wave moves APRSOM's answer, for n × m roads and any model.

`interaction`, `supply_facts` and `loads` go from the contract to facts about one wave. The steps go on from
there, and `routes` says which of them lead to which claim.
Past 2 × 2 some steps are false, and z3 then says so.
"""
