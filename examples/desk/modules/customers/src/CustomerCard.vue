<script setup lang="ts">
// Shows inside the order editor, which another team wrote in React.
import { Store } from '@desk/contracts'
import { useService, useValue, useView } from 'marquetry/vue'
import { computed } from 'vue'
import CustomerName from './CustomerName.vue'

const id = useValue(useView().context)
const customers = useValue(useService(Store).customers.all)
const customer = computed(() => customers.value.find((each) => each.id === id.value))
</script>

<template>
  <div v-if="customer" class="card">
    <h3>Bill to</h3>
    <CustomerName :customer="customer" />
    <dl class="facts">
      <dt>Town</dt>
      <dd>{{ customer.town }}</dd>
      <dt>Email</dt>
      <dd>{{ customer.email }}</dd>
      <dt>Terms</dt>
      <dd>{{ customer.terms }} days</dd>
    </dl>
  </div>
</template>
